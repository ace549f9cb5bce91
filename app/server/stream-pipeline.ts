import { defer, filter, map, type OperatorFunction, tap } from "rxjs";
import { type AnalyzeOptions, followReadings, measureWindows } from "../../operators/analyze.js";
import { detectorOf } from "../../src/model/alarm-rules.js";
import type { Chunk } from "../../src/model/chunk.js";
import type { Ensemble } from "../../src/model/ensemble.js";
import type { Profile } from "../../src/profiles/profile.js";
import type { StreamEvent } from "./ledger.js";
import { digestOf } from "./state/sealed-file.js";
import type { StreamClock } from "./stream-clock.js";

export interface PipelineOptions extends AnalyzeOptions {
  readonly take: string;
  readonly clock: StreamClock;
  readonly samplingRate: number;
  readonly hopSamples: number;
  /** Whether the stream, once its chunks end, is to go on later. Then nothing is decided early on account of the end. */
  goesOnLater(): boolean;
  /** All outputs of the windows before `origin` are out, and no later one has entered a step with a past. */
  betweenWindows(origin: number, place: "first" | "middle" | "last"): void;
}

/** The id follows from the event, so that one which is raised again after a restart is known as the same. */
function stamped(event: StreamEvent, { take, clock }: PipelineOptions): StreamEvent {
  if (event.type === "reading") return { ...event, clock: clock.at(event.start) };
  const what = event.type === "alarm" ? [event.time, event.kind ?? event.channels] : [event.alarmTime];
  const id = digestOf(JSON.stringify([take, event.type, ...what])).slice(0, 24);
  return { ...event, id, clock: clock.at(event.type === "alarm" ? event.time : event.onset) };
}

/** `analyze` for one live stream, with clock times, ids, and the places at which its state can be saved. */
export function streamPipeline(profile: Profile, options: PipelineOptions): OperatorFunction<Chunk, StreamEvent> {
  const { samplingRate, hopSamples, goesOnLater, betweenWindows } = options;
  return (chunks) =>
    defer(() => {
      let origin: number | undefined;
      let [lastChunkCame, measured] = [false, false];
      // A stream that went on from before a restart is not short, however soon it ends.
      const skip = ({ segment }: Ensemble): boolean =>
        (lastChunkCame && goesOnLater()) || (segment.status === "short" && segment.gridStart > 0);
      return chunks.pipe(
        tap({
          next({ index, last = false }) {
            if (origin === undefined) betweenWindows(index[0], "first");
            origin ??= index[0];
            lastChunkCame = last;
          },
          complete() {
            lastChunkCame = true;
          },
        }),
        measureWindows(profile, { ...options, skip }),
        tap({
          next({ gridStart }) {
            const start = Math.round(gridStart * samplingRate);
            if (start === origin) betweenWindows(start, "middle");
            origin = start + hopSamples;
          },
          complete() {
            measured = true;
            if (goesOnLater() && origin !== undefined) betweenWindows(origin, "last");
          },
        }),
        followReadings(profile, { ...options, events: detectorOf(profile) !== undefined }),
        filter(() => !(measured && goesOnLater())),
        map((event) => stamped(event, options)),
      );
    });
}
