export { readEvents } from "./read-events.js";
