/** A channel's samples by their index in the stream. Gaps take no memory. */
export interface SampleBuffer {
  /** The index after the last sample or gap so far. */
  readonly end: number;
  /** Ignores samples before `end`. */
  append(index: number, samples: ArrayLike<number>): void;
  /** A copy, with NaN for whatever is missing. */
  read(from: number, to: number): Float64Array;
  discardBefore(index: number): void;
}

export function sampleBuffer(firstIndex: number): SampleBuffer {
  let blocks: { readonly index: number; readonly samples: Float64Array }[] = [];
  let end = firstIndex;
  let keptFrom = firstIndex;
  return {
    get end() {
      return end;
    },
    append(index, samples) {
      const skipped = Math.max(0, end - index, keptFrom - index);
      // Copied, because a device may reuse its array.
      if (skipped < samples.length)
        blocks.push({ index: index + skipped, samples: new Float64Array(samples).subarray(skipped) });
      end = Math.max(end, index + samples.length);
    },
    read(from, to) {
      const copy = new Float64Array(to - from).fill(Number.NaN);
      for (const { index, samples } of blocks) {
        if (index >= to || index + samples.length <= from) continue;
        copy.set(samples.subarray(Math.max(0, from - index), to - index), Math.max(0, index - from));
      }
      return copy;
    },
    discardBefore(index) {
      keptFrom = index;
      blocks = blocks.filter((block) => block.index + block.samples.length > index);
    },
  };
}
