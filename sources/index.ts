export * from "./browser.js";
export { readDesign } from "./design-table.js";
export { acceptOpenBci } from "./devices/openbci.js";
export { readEvents } from "./events/read-events.js";
export { type Description, describeRecording, readAnnotations } from "./files/describe-recording.js";
export { type ReadOptions, readRecording } from "./files/read-recording.js";
export { acceptWebSocket } from "./live/accept-websocket.js";
export { connectWebSocket } from "./live/connect-websocket.js";
export { readSavedReadings } from "./saved-readings.js";
