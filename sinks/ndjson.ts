import { printable } from "../src/model/text.js";
import { lineWriter, type Sink, type TextStream } from "./line-writer.js";

/** Writes one JSON object a line. */
export function ndjsonSink(stream: TextStream): Sink {
  const write = lineWriter(stream);
  // JSON leaves some control characters as they are; their escapes mean the same.
  return { next: (output) => write(printable(JSON.stringify(output))), complete() {} };
}
