import { filter, groupBy, map, mergeMap, type Observable, takeWhile, tap } from "rxjs";
import type { Alarm } from "../../src/model/alarm.js";
import type { Chunk, StreamInfo } from "../../src/model/chunk.js";
import type { Reading } from "../../src/model/reading.js";
import { type Hello, PROTOCOL_VERSION } from "../../src/protocol/messages.js";
import { headerOf } from "../../src/protocol/stream-header.js";
import type { Streams } from "./streams.js";

/** The session of every stream that comes from a device of the server's own, and not from a sender. */
export const ATTACHED = "attached to the server";

const helloOf = (stream: StreamInfo): Hello => ({
  type: "hello",
  version: PROTOCOL_VERSION,
  ...headerOf(stream),
  session: ATTACHED,
});

/**
 * Runs streams of this process as if they were ingested. Such a device counts from 0 after every start, so with a
 * state its samples are moved to where the clock says that the saved stream has come.
 */
export function attachTo(
  streams: Streams,
  chunks: Observable<Chunk>,
  kept: boolean,
  isStopping: () => boolean,
): Observable<Reading | Alarm> {
  return chunks.pipe(
    groupBy((chunk) => chunk.stream),
    mergeMap((ofStream) => {
      const stream = streams.open(ofStream.key, kept ? helloOf(ofStream.key) : undefined);
      const { saved, hopSamples = 1 } = stream;
      const elapsed = saved ? ((Date.now() - saved.epoch) / 1000) * saved.hello.samplingRate : 0;
      const shift = Math.ceil(Math.max(elapsed, stream.takePast?.()?.next ?? 0) / hopSamples) * hopSamples;
      const arrivals = ofStream.pipe(
        takeWhile((chunk) => !chunk.last, true),
        map((chunk) => (shift > 0 ? { ...chunk, index: chunk.index.map((index) => index + shift) } : chunk)),
        tap({ next: stream.onArrival, complete: () => stream.onEnding(isStopping() ? "stopped" : "ended") }),
      );
      if (saved) stream.goesOnFrom(shift);
      return arrivals.pipe(
        stream.pipeline,
        filter((event) => event.type !== "seizure"),
      );
    }),
  );
}
