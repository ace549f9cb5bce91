export { csvSink } from "./csv.js";
export * from "./live/index.js";
export { ndjsonSink } from "./ndjson.js";
export * from "./studies/index.js";
export { szcoreTable } from "./szcore.js";
export { terminalSink } from "./terminal/terminal-sink.js";
