export { fromMuse } from "../devices/muse.js";
export { fromNeurosity } from "../devices/neurosity.js";
export { acceptOpenBci } from "../devices/openbci.js";
export { acceptWebSocket } from "./accept-websocket.js";
export { connectWebSocket } from "./connect-websocket.js";
