export { csvSink } from "./csv.js";
export * from "./live/index.js";
export { ndjsonSink } from "./ndjson.js";
export { terminalSink } from "./terminal/terminal-sink.js";
