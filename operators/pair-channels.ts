import { concatMap, concatWith, defer, type MonoTypeOperatorFunction } from "rxjs";
import * as z from "zod";
import { pickChannels } from "../src/model/channel-names.js";
import type { StreamInfo } from "../src/model/chunk.js";
import { InputError, UsageError } from "../src/model/errors.js";
import { checkOptions } from "../src/model/options.js";
import { isWatched } from "../src/model/reading.js";
import { isMeasurable, type Segment } from "../src/model/segment.js";
import { defaultWarn, type Warn } from "../src/model/warning.js";
import { type Pairs, pairsSchema } from "../src/profiles/pair-settings.js";
import { expecting } from "./expecting.js";

export interface PairOptions {
  /**
   * `neighbours` (the default) pairs each EEG channel with the next of the same rate, in the stream's order.
   * `all` costs the square of the number of channels. Or name the pairs.
   */
  readonly pairs?: "neighbours" | "all" | readonly (readonly [string, string])[];
  /** Told of a stream that has no pair. Default: `process.emitWarning`, or the console in a browser. */
  readonly onWarning?: Warn;
}

const schema = z.strictObject({ pairs: pairsSchema.default("neighbours") });

/** The named pairs by the stream's own labels, each once. */
function labelled({ source, channels }: StreamInfo, pairs: Pairs): Pairs {
  if (typeof pairs === "string") return pairs;
  const labels = channels.map(({ label }) => label);
  const found = new Map<string, [string, string]>();
  for (const wanted of pairs) {
    const [first, second] = pickChannels(source, labels, wanted).map((c) => channels[c]);
    if (first.samplingRate !== second?.samplingRate)
      throw new InputError(`${source}: a pair needs two different channels of one rate; got ${wanted.join(" and ")}.`);
    const key = JSON.stringify([first.label, second.label].sort());
    if (!found.has(key)) found.set(key, [first.label, second.label]);
  }
  return [...found.values()];
}

function chosen(window: readonly Segment[], pairs: Pairs): Segment[][] {
  if (typeof pairs !== "string") {
    const byLabel = new Map(window.map((segment) => [segment.channel, segment]));
    return pairs.map((pair) => pair.flatMap((label) => byLabel.get(label) ?? [])).filter(({ length }) => length === 2);
  }
  const eeg = window.filter(isWatched);
  return eeg.flatMap((first, c) => eeg.slice(c + 1, pairs === "all" ? undefined : c + 2).map((next) => [first, next]));
}

function pairOf(first: Segment, second: Segment, channelCount: number): Segment {
  const spoilt = [first, second].find((segment) => !isMeasurable(segment));
  const { stream, samplingRate, start, gridStart, length, samples, unlevelled } = spoilt ?? first;
  return {
    ...{ stream, samplingRate, start, gridStart, length, samples, unlevelled, channelCount },
    channel: `${first.channel}~${second.channel}`,
    pair: [first.channel, second.channel],
    availableAt: Math.max(first.availableAt, second.availableAt),
    resolution: 0,
    hash: [...first.hash, ...second.hash],
    filledAt: [...new Set([...first.filledAt, ...second.filledAt])],
    ...(spoilt
      ? { status: spoilt.status, reason: `${spoilt.channel}: ${spoilt.reason}` }
      : { status: "ok", partner: second }),
  };
}

/**
 * Follows the segments of each window with one more for each pair of its channels, which `reduceMeasures` gives to the
 * measures of pairs. It must come before `trimEndpoints`, which moves the channels of a window apart.
 */
export function pairChannels({
  onWarning = defaultWarn,
  ...options
}: PairOptions = {}): MonoTypeOperatorFunction<Segment> {
  const { pairs } = checkOptions("pairChannels", schema, options);
  return (segments) =>
    defer(() => {
      const streams = new Map<StreamInfo, { readonly pairs: Pairs; window: Segment[]; paired: boolean }>();

      function release(stream: StreamInfo): Segment[] {
        const state = streams.get(stream);
        if (!state) return [];
        const found = chosen(state.window.splice(0), state.pairs);
        state.paired ||= found.length > 0;
        return found.map(([first, second]) => pairOf(first, second, found.length));
      }

      function admit(segment: Segment): Segment[] {
        const { stream, gridStart, channelCount } = segment;
        if (segment.pair) return [segment];
        if (segment.start !== gridStart) throw new UsageError("pairChannels: put it before trimEndpoints.");
        const state = streams.get(stream) ?? { pairs: labelled(stream, pairs), window: [], paired: false };
        streams.set(stream, state);
        const earlier = state.window[0]?.gridStart === gridStart ? [] : release(stream);
        return [...earlier, segment, ...(state.window.push(segment) < channelCount ? [] : release(stream))];
      }

      function finish(): Segment[] {
        const rest = [...streams.keys()].flatMap(release);
        for (const [{ source }, { paired }] of streams)
          if (!paired) onWarning(`${source} has no two EEG channels of one rate, so no pair was tested.`);
        return rest;
      }

      return segments.pipe(expecting("pairChannels", "segment"), concatMap(admit), concatWith(defer(finish)));
    });
}
