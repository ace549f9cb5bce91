export { type Description, describeRecording, readAnnotations } from "./describe-recording.js";
export { type ReadOptions, readRecording } from "./read-recording.js";
