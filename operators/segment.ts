import { concatMap, concatWith, defer, type OperatorFunction } from "rxjs";
import * as z from "zod";
import type { Chunk, StreamInfo } from "../src/model/chunk.js";
import { UsageError } from "../src/model/errors.js";
import { LIMITS } from "../src/model/limits.js";
import { checkOptions } from "../src/model/options.js";
import type { Segment } from "../src/model/segment.js";
import { defaultWarn, type Warn } from "../src/model/warning.js";
import { continuityWatch } from "../src/signal/continuity.js";
import type { WindowOptions } from "../src/signal/windows/plan.js";
import { type StreamCutter, streamCutter } from "../src/signal/windows/stream-cutter.js";
import { expecting } from "./expecting.js";

export interface SegmentOptions extends WindowOptions {
  /** Told when chunks that continue each other do not share one `stream`. Default: `process.emitWarning`, or the console in a browser. */
  readonly onWarning?: Warn;
}

const schema = z
  .strictObject({
    seconds: z.number().positive(),
    samples: z.int().min(LIMITS.minWindowSamples).max(LIMITS.maxWindowSamples),
    hopSeconds: z.number().positive(),
    hopSamples: z.int().min(1),
    slackSeconds: z.number().min(0),
    slackSamples: z.int().min(0),
    decimateToHz: z.number().positive(),
  })
  .partial();

const ALTERNATIVES = [
  ["seconds", "samples"],
  ["hopSeconds", "hopSamples"],
  ["slackSeconds", "slackSamples"],
] as const;

/**
 * Cuts every channel into windows, each followed by its slack. Short losses are filled in; a window that is flat,
 * clipped or broken by a gap leaves with that status. Streams may follow each other or be merged.
 */
export function segment({
  onWarning = defaultWarn,
  ...options
}: SegmentOptions = {}): OperatorFunction<Chunk, Segment> {
  const settings = checkOptions("segment", schema, options);
  const clash = ALTERNATIVES.find((names) => names.every((name) => settings[name] !== undefined));
  if (clash) throw new UsageError(`segment: give ${clash.join(" or ")}, not both.`);

  return (chunks) =>
    defer(() => {
      const cutters = new Map<StreamInfo, StreamCutter>();
      const follow = continuityWatch(onWarning);

      function* cut(chunk: Chunk): Generator<Segment> {
        follow(chunk);
        const cutter = cutters.get(chunk.stream) ?? streamCutter(chunk, settings);
        cutters.set(chunk.stream, cutter);
        yield* cutter.push(chunk);
        if (!chunk.last) return;
        cutters.delete(chunk.stream);
        yield* cutter.end();
      }

      const remains = defer(() => [...cutters.values()].flatMap((cutter) => [...cutter.end()]));
      return chunks.pipe(expecting("segment", "chunk"), concatMap(cut), concatWith(remains));
    });
}
