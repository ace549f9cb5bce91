import type { Writable } from "node:stream";
import { pauseUpstream } from "../src/model/gauge.js";
import type { Output } from "../src/model/output.js";

/** What `subscribe` takes. A sink handles no errors and never closes its stream. */
export interface Sink {
  next(output: Output): void;
  complete(): void;
}

const UNBLOCKING_EVENTS = ["drain", "close"];

/** Writes whole lines, and holds the pipeline back while the stream is full. */
export function lineWriter(stream: Writable): (line: string) => void {
  const resumes: (() => void)[] = [];
  function resume(): void {
    for (const event of UNBLOCKING_EVENTS) stream.off(event, resume);
    for (const release of resumes.splice(0)) release();
  }
  return (line) => {
    if (stream.write(`${line}\n`) || stream.destroyed) return;
    if (resumes.length === 0) for (const event of UNBLOCKING_EVENTS) stream.on(event, resume);
    resumes.push(pauseUpstream());
  };
}
