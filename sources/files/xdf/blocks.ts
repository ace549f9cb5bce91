import type { ByteInput } from "../input.js";
import { FILE_LIMITS } from "../limits.js";
import { BLOCK_SAMPLES, type Block, type BlockRequest } from "../reader.js";
import { followStamps, JITTER_SECONDS, rateMismatch } from "../timeline.js";
import { type Part, partsOf, TAGS } from "./parts.js";
import { markerText, samplesIn } from "./samples.js";
import { offsetAt, type Stream } from "./streams.js";

export interface XdfFile {
  readonly input: ByteInput;
  readonly streams: ReadonlyMap<number, Stream>;
  /** Where each channel is. */
  readonly places: readonly { readonly stream: Stream; readonly position: number }[];
  /** The stream whose first sample is at time 0. */
  readonly origin?: Stream;
  readonly markers: ReadonlySet<Stream>;
  onDamage(position: number): void;
  warn(message: string): void;
}

/** Clocks that differ by less than this are one clock, measured with noise. */
const SAME_CLOCK_SECONDS = 0.01;
/** The least span over which stamps are trusted to show a rate. */
const MEASURED_SECONDS = 20;

/** How far the reading of one stream has come. */
interface Progress {
  offsetsSeen: number;
  stamp: number;
  /** The index of its next sample. */
  next: number;
  /** The time of its latest sample; missing before the first. */
  seconds?: number;
  /** The steps from sample to sample that are not gaps: their number and their sum. */
  steps: number;
  stepSeconds: number;
  readonly missingBefore: (seconds: number) => number;
}

export async function* xdfBlocks(file: XdfFile, { picks, onAnnotation }: BlockRequest): AsyncGenerator<Block> {
  const { input, origin, warn } = file;
  const places = picks.map((pick) => file.places[pick]);
  const originStamp = origin?.firstStamp ?? 0;
  const originOffset = origin && offsetAt(origin, 0, originStamp);
  const progress = new Map<Stream, Progress>();
  for (const stream of file.streams.values()) {
    const timing = { periodSeconds: 1 / stream.rate, slackSeconds: Math.max(JITTER_SECONDS, 0.6 / stream.rate) };
    const onJump = (): void =>
      warn(
        `${input.name}: the clock of ${stream.name} jumps back, or impossibly far. A gap of one sample marks such a join.`,
      );
    const missingBefore = followStamps(timing, onJump);
    progress.set(stream, { offsetsSeen: 0, stamp: 0, next: 0, steps: 0, stepSeconds: 0, missingBefore });
  }

  /** Seconds from the recording's start. */
  function secondsOf(stream: Stream, state: Progress, stamp: number): number {
    state.stamp = Number.isNaN(stamp) ? state.stamp + (stream.rate > 0 ? 1 / stream.rate : 0) : stamp;
    const shift = (offsetAt(stream, state.offsetsSeen, state.stamp) ?? Number.NaN) - (originOffset ?? Number.NaN);
    return state.stamp - originStamp + (Math.abs(shift) > SAME_CLOCK_SECONDS ? shift : 0);
  }

  /** Other streams' channels are in the block too, without samples. */
  function blockOf(stream: Stream, content: Buffer, starts: readonly number[]): Block {
    const { valueType } = stream;
    const data = places.map((place) => {
      const values = new Float64Array(place.stream === stream ? starts.length : 0);
      for (let n = 0; valueType && n < values.length; n++) {
        const value = valueType.read(content, starts[n] + place.position * valueType.bytes);
        values[n] = Number.isFinite(value) ? value : Number.NaN;
      }
      return values;
    });
    return { index: places.map((place, c) => (progress.get(place.stream)?.next ?? 0) - data[c].length), data };
  }

  function* blocksIn({ content, position }: Part, stream: Stream, state: Progress): Generator<Block> {
    const starts: number[] = [];
    for (const { stamp, at } of samplesIn(content, stream, () => file.onDamage(position))) {
      const seconds = secondsOf(stream, state, stamp);
      const missing = state.missingBefore(seconds);
      const full = starts.length * stream.channels.length >= BLOCK_SAMPLES;
      if (starts.length > 0 && (missing > 0 || full)) yield blockOf(stream, content, starts.splice(0));
      if (state.seconds === undefined) {
        const index = Math.round(seconds * stream.rate);
        const plausible = Math.abs(seconds) <= FILE_LIMITS.gapSeconds && index <= FILE_LIMITS.gapSamples;
        state.next = plausible ? index : 0;
      } else if (missing === 0) {
        state.steps++;
        state.stepSeconds += seconds - state.seconds;
      }
      state.next += missing + 1;
      state.seconds = seconds;
      starts.push(at);
    }
    if (starts.length > 0) yield blockOf(stream, content, starts);
  }

  const picked = new Set(places.map(({ stream }) => stream));
  for await (const part of partsOf(input, file.onDamage)) {
    const stream = file.streams.get(part.streamId);
    const state = stream && progress.get(stream);
    if (!stream || !state) continue;
    if (part.tag === TAGS.clockOffset) state.offsetsSeen++;
    if (part.tag !== TAGS.samples) continue;
    if (picked.has(stream)) yield* blocksIn(part, stream, state);
    if (!onAnnotation || !file.markers.has(stream)) continue;
    for (const { stamp, at } of samplesIn(part.content, stream, () => file.onDamage(part.position))) {
      const onset = Number(secondsOf(stream, state, stamp).toFixed(9));
      if (Number.isFinite(onset)) onAnnotation({ onset, duration: 0, text: markerText(part.content, at, stream) });
    }
  }

  for (const [stream, { steps, stepSeconds }] of progress) {
    const mismatch = stepSeconds >= MEASURED_SECONDS && rateMismatch(input.name, stream.rate, steps / stepSeconds);
    if (mismatch) warn(mismatch);
  }
}
