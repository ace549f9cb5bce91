import { concatMap, concatWith, defer, type MonoTypeOperatorFunction } from "rxjs";
import { meanPhaseCoherence, phasorsOf } from "../src/measures/phase-coherence.js";
import { kindFieldsOf } from "../src/model/channel-kinds.js";
import { pickChannels } from "../src/model/channel-names.js";
import type { StreamInfo } from "../src/model/chunk.js";
import { InputError, UsageError } from "../src/model/errors.js";
import { checkOptions } from "../src/model/options.js";
import { isWatched, type MeasureResult } from "../src/model/reading.js";
import { isMeasurable, type Segment, windowOf } from "../src/model/segment.js";
import { COHERENCE, type CoherenceSettings, coherenceSchema } from "../src/profiles/coherence-settings.js";
import { mean } from "../src/signal/moments.js";
import { expecting } from "./expecting.js";

export interface CoherenceOptions {
  /**
   * `neighbours` (the default) pairs each EEG channel with the next of the same rate, in the stream's order.
   * `all` costs the square of the number of channels. Or name the pairs.
   */
  readonly pairs?: "neighbours" | "all" | readonly (readonly [string, string])[];
}

type Pair = readonly [string, string];

interface Layout {
  readonly pairs: readonly Pair[];
  /** Before any decimation, which is the rate that `channelCount` goes by. */
  readonly rates: ReadonlyMap<string, number>;
}

/** The segments of a window whose other channels are still to come. */
interface OpenWindow {
  readonly segments: Segment[];
  readonly layout: Layout;
  /** How many channels there are of each rate that has come. */
  readonly counts: Map<number | undefined, number>;
}

function namedPair({ source, channels }: StreamInfo, wanted: Pair): Pair {
  const labels = channels.map(({ label }) => label);
  const [first, second] = pickChannels(source, labels, wanted).map((c) => channels[c]);
  if (first.samplingRate === second?.samplingRate) return [first.label, second.label];
  throw new InputError(`${source}: coherence needs two different channels of one rate; got ${wanted.join(" and ")}.`);
}

function layoutOf(stream: StreamInfo, { pairs }: CoherenceSettings): Layout {
  const { channels } = stream;
  const rates = new Map(channels.map(({ label, samplingRate }) => [label, samplingRate]));
  if (typeof pairs !== "string") return { rates, pairs: pairs.map((pair) => namedPair(stream, pair)) };
  const kinds = kindFieldsOf(channels);
  const watched = channels.filter((_, c) => isWatched(kinds[c]));
  return {
    rates,
    pairs: watched.flatMap(({ label, samplingRate }, c) => {
      const later = watched.slice(c + 1).filter((other) => other.samplingRate === samplingRate);
      return (pairs === "all" ? later : later.slice(0, 1)).map((other): Pair => [label, other.label]);
    }),
  };
}

function resultOf(partners: ReadonlyMap<string, number> | undefined): MeasureResult {
  if (!partners) return { value: null, reason: "the channel has no measurable partner in this window" };
  return { value: mean([...partners.values()]), details: Object.fromEntries(partners) };
}

function withCoherence(segments: readonly Segment[], { pairs }: Layout): Segment[] {
  const paired = new Set(pairs.flat());
  const usable = segments.filter((segment) => isMeasurable(segment) && paired.has(segment.channel));
  const phasors = new Map(usable.map((segment) => [segment.channel, phasorsOf(windowOf(segment))]));
  const partners = new Map<string, Map<string, number>>();
  for (const [a, b] of pairs) {
    const [first, second] = [phasors.get(a), phasors.get(b)];
    if (!first || !second) continue;
    const coherence = meanPhaseCoherence(first, second);
    partners.set(a, (partners.get(a) ?? new Map()).set(b, coherence));
    partners.set(b, (partners.get(b) ?? new Map()).set(a, coherence));
  }
  return segments.map((segment) => ({
    ...segment,
    measures: { ...segment.measures, [COHERENCE]: resultOf(partners.get(segment.channel)) },
  }));
}

/**
 * Gives each segment the measure `phaseCoherence`: the mean over the pairs that its channel is in, with each pair's
 * own value in `details`. It must come before `trimEndpoints`, which moves the channels of a window apart.
 */
export function phaseCoherence(options: CoherenceOptions = {}): MonoTypeOperatorFunction<Segment> {
  const settings = checkOptions("phaseCoherence", coherenceSchema, options);
  return (segments) =>
    defer(() => {
      const layouts = new WeakMap<StreamInfo, Layout>();
      const waiting = new Map<StreamInfo, OpenWindow>();

      function release(stream: StreamInfo): Segment[] {
        const window = waiting.get(stream);
        waiting.delete(stream);
        return window ? withCoherence(window.segments, window.layout) : [];
      }

      function admit(segment: Segment): Segment[] {
        const { stream, gridStart } = segment;
        if (segment.start !== gridStart) throw new UsageError("phaseCoherence: put it before trimEndpoints.");
        const layout = layouts.get(stream) ?? layoutOf(stream, settings);
        layouts.set(stream, layout);
        const earlier = waiting.get(stream)?.segments[0].gridStart === gridStart ? [] : release(stream);
        const window: OpenWindow = waiting.get(stream) ?? { segments: [], layout, counts: new Map() };
        waiting.set(stream, window);
        window.segments.push(segment);
        window.counts.set(layout.rates.get(segment.channel), segment.channelCount);
        const expected = [...window.counts.values()].reduce((sum, count) => sum + count);
        return window.segments.length < expected ? earlier : [...earlier, ...release(stream)];
      }

      return segments.pipe(
        expecting("phaseCoherence", "segment"),
        concatMap(admit),
        concatWith(defer(() => [...waiting.keys()].flatMap(release))),
      );
    });
}
