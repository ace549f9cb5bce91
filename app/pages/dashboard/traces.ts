import { type Chunk, chunkEnd, type StreamInfo } from "../../../src/model/chunk.js";
import { TRACE_CHANNELS } from "../common/excerpt.js";
import type { Shelf } from "./fair-store.js";
import { BLOCK_BINS, TRACE_SECONDS, type TraceUpdate } from "./messages.js";

/** About one a pixel. */
const MOST_BINS_PER_SECOND = 128;
const CHANNEL_VALUES = 2 * BLOCK_BINS;
const BLOCK_OVERHEAD_BYTES = 300;

/** The last seconds of a stream, at the resolution of a screen. */
export interface Traces {
  readonly binsPerSecond: number;
  /** The time just after the newest sample. */
  readonly now: number;
  add(chunk: Chunk): void;
  /** The blocks that may have changed since `time`, for the channels that a page shows. */
  since(time: number, firstChannel: number): TraceUpdate["blocks"];
}

export function keepTraces({ channels }: StreamInfo, blocks: Shelf<number, Float32Array>): Traces {
  const binsPerSecond = Math.min(MOST_BINS_PER_SECOND, Math.max(...channels.map(({ samplingRate }) => samplingRate)));
  const blockAt = (time: number): number => Math.max(0, Math.floor((time * binsPerSecond) / BLOCK_BINS));
  let now = 0;

  function blockNumbered(number: number): Float32Array {
    const known = blocks.get(number);
    if (known) return known;
    const block = new Float32Array(channels.length * CHANNEL_VALUES).fill(Number.NaN);
    blocks.put(number, block, block.byteLength + BLOCK_OVERHEAD_BYTES);
    return block;
  }

  function addChannel(channel: number, index: number, samples: Float64Array, oldestBlock: number): void {
    const binsPerSample = binsPerSecond / channels[channel].samplingRate;
    let i = Math.max(0, Math.ceil((oldestBlock * BLOCK_BINS) / binsPerSample) - index);
    while (i < samples.length) {
      const number = Math.floor(((index + i) * binsPerSample) / BLOCK_BINS);
      const block = blockNumbered(number);
      for (; i < samples.length; i++) {
        const bin = Math.floor((index + i) * binsPerSample) - number * BLOCK_BINS;
        if (bin >= BLOCK_BINS) break;
        const [at, sample] = [channel * CHANNEL_VALUES + 2 * bin, samples[i]];
        if (Number.isNaN(sample)) continue;
        // Negated, so that an empty bin's NaN gives way too.
        if (!(block[at] <= sample)) block[at] = sample;
        if (!(block[at + 1] >= sample)) block[at + 1] = sample;
      }
    }
  }

  return {
    binsPerSecond,
    get now() {
      return now;
    },
    add(chunk) {
      now = Math.max(now, chunkEnd(chunk));
      const oldest = blockAt(now - TRACE_SECONDS);
      blocks.deleteWhile((_, number) => number < oldest);
      for (const [c, samples] of chunk.data.entries()) addChannel(c, chunk.index[c], samples, oldest);
    },
    since(time, firstChannel) {
      const first = blockAt(Math.max(time, now - TRACE_SECONDS));
      const numbers = Array.from({ length: blockAt(now) - first + 1 }, (_, n) => first + n);
      return numbers.flatMap((number) => {
        const shown = blocks
          .get(number)
          ?.subarray(firstChannel * CHANNEL_VALUES, (firstChannel + TRACE_CHANNELS) * CHANNEL_VALUES);
        if (!shown) return [];
        return [[number, Buffer.from(shown.buffer, shown.byteOffset, shown.byteLength).toString("base64")] as const];
      });
    },
  };
}
