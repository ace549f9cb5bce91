import { type ClosePairSettings, closePairsPlain } from "./close-pairs-plain.js";
import { binary } from "./generated/close-pairs.js";
import { layOut, lazyKernel } from "./wasm.js";

const load = lazyKernel<{
  closePairs(
    levels: number,
    length: number,
    dimension: number,
    leastSeparation: number,
    limit: number,
    scratch: number,
    counts: number,
  ): void;
}>(binary);

/** Further from every level than any limit, so that a pair which reaches past the series' end is never close. */
const FAR = 16_384;

/** The twin of {@link closePairsPlain}, for levels and a limit from 0 to 4096. */
export function closePairsTuned(levels: Int16Array, settings: ClosePairSettings): Float64Array {
  const kernel = load();
  if (!kernel) return closePairsPlain(levels, settings);
  const { dimension, leastSeparation, limit } = settings;
  const padded = levels.length + dimension + 8;
  const at = layOut(kernel.memory, { levels: 2 * padded, scratch: 16 * (dimension + 2), counts: 4 * limit });
  new Int16Array(kernel.memory.buffer, at.levels, padded).fill(FAR, levels.length).set(levels);
  const counts = new Uint32Array(kernel.memory.buffer, at.counts, limit).fill(0);
  kernel.closePairs(at.levels, levels.length, dimension, leastSeparation, limit, at.scratch + 16, at.counts);
  return new Float64Array(counts);
}
