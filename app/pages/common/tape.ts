import { type Chunk, chunkEnd, type StreamInfo } from "../../../src/model/chunk.js";
import { type Excerpt, packPoints, TRACE_CHANNELS } from "./excerpt.js";

/** A recording of up to 128 channels keeps 256 points a second; more channels share this many, down to 64 each. */
const POINTS_A_SECOND_IN_ALL = 128 * 256;
const [FEWEST_POINTS_A_SECOND, MOST_POINTS_A_SECOND] = [64, 256];
const BLOCK_POINTS = 256;

/** Where a tape keeps its blocks, by their number. It may lose some. */
export interface Blocks {
  get(number: number): Float32Array | undefined;
  set(number: number, block: Float32Array): void;
}

/** A stream's samples at a bounded rate, from which excerpts are cut. */
export interface Tape {
  /** The time just after the newest sample. */
  readonly now: number;
  blockAt(time: number): number;
  add(chunk: Chunk): void;
  /** What there is of a stretch, for a group of channels. */
  excerpt(from: number, to: number, group: number): Excerpt | undefined;
}

export function tapeOf({ channels }: StreamInfo, blocks: Blocks): Tape {
  const fastest = Math.max(...channels.map(({ samplingRate }) => samplingRate));
  const shared = Math.max(FEWEST_POINTS_A_SECOND, POINTS_A_SECOND_IN_ALL / channels.length);
  const samplesAPoint = Math.ceil(fastest / Math.min(MOST_POINTS_A_SECOND, shared));
  const pointsPerSecond = fastest / samplesAPoint;
  const blockAt = (time: number): number => Math.floor((Math.max(0, time) * pointsPerSecond) / BLOCK_POINTS);
  /** For each channel, the point whose samples are still arriving. */
  const open = channels.map(() => ({ point: -1, sum: 0, count: 0 }));
  let now = 0;

  function blockNumbered(number: number): Float32Array {
    const known = blocks.get(number);
    if (known) return known;
    const block = new Float32Array(channels.length * BLOCK_POINTS).fill(Number.NaN);
    blocks.set(number, block);
    return block;
  }

  function addChannel(channel: number, index: number, samples: Float64Array): void {
    const stride = (channels[channel].samplingRate / fastest) * samplesAPoint;
    let { point: current, sum, count } = open[channel];
    let [number, block]: [number, Float32Array | undefined] = [-1, undefined];
    for (let i = 0; i < samples.length; i++) {
      if (Number.isNaN(samples[i])) continue;
      const first = Math.floor((index + i) / stride);
      if (first !== current) {
        current = first;
        sum = count = 0;
      }
      sum += samples[i];
      count++;
      // A slow channel's sample is held until its next.
      const end = stride < 1 ? Math.floor((index + i + 1) / stride) : first + 1;
      for (let point = first; point < end; point++) {
        if (!block || Math.floor(point / BLOCK_POINTS) !== number) {
          number = Math.floor(point / BLOCK_POINTS);
          block = blockNumbered(number);
        }
        block[(channel - number) * BLOCK_POINTS + point] = sum / count;
      }
    }
    open[channel] = { point: current, sum, count };
  }

  function pointsOf(channel: number, first: number, end: number): Float32Array {
    const points = new Float32Array(end - first).fill(Number.NaN);
    for (let number = Math.floor(first / BLOCK_POINTS); number * BLOCK_POINTS < end; number++) {
      const [from, to] = [Math.max(first, number * BLOCK_POINTS), Math.min(end, (number + 1) * BLOCK_POINTS)];
      const offset = (channel - number) * BLOCK_POINTS;
      const part = blocks.get(number)?.subarray(offset + from, offset + to);
      if (part) points.set(part, from - first);
    }
    return points;
  }

  return {
    get now() {
      return now;
    },
    blockAt,
    add(chunk) {
      now = Math.max(now, chunkEnd(chunk));
      for (const [c, samples] of chunk.data.entries()) addChannel(c, chunk.index[c], samples);
    },
    excerpt(from, to, group) {
      const newest = blockAt(Math.min(to, now));
      let oldest = blockAt(from);
      while (oldest <= newest && !blocks.get(oldest)) oldest++;
      const first = Math.max(oldest * BLOCK_POINTS, Math.ceil(from * pointsPerSecond));
      const end = Math.floor(Math.min(to, now) * pointsPerSecond);
      const shown = channels.slice(group * TRACE_CHANNELS, (group + 1) * TRACE_CHANNELS);
      if (first >= end || shown.length === 0) return undefined;
      const traces = shown.map(({ label, unit }, n) => ({
        label,
        unit,
        ...packPoints(pointsOf(group * TRACE_CHANNELS + n, first, end)),
      }));
      return { from: first / pointsPerSecond, pointsPerSecond, samplesAPoint, traces };
    },
  };
}
