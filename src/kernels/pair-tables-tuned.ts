import { extent } from "../signal/moments.js";
import { binary } from "./generated/pair-tables.js";
import { binCountFor, type PairScan, type PairTable } from "./pair-tables-plain.js";
import { layOut, lazyKernel } from "./wasm.js";

const load = lazyKernel<{ pairTables(...addressesAndSizes: number[]): void }>(binary);

const FIXED_POINT_ONE = 2 ** 22;
/** What 31 bits hold. A standardised window of 65,536 samples spans 362 at most. */
const WIDEST_RANGE = 511;
const VECTOR_BYTES = 16;

/** `pairTablesPlain` with distances good to 2⁻²². Undefined where the kernel cannot run. */
export function pairTablesTuned(series: Float64Array, scan: PairScan): PairTable[] | undefined {
  const kernel = load();
  const [least, greatest] = extent(series);
  if (!kernel || !(greatest - least <= WIDEST_RANGE)) return undefined;
  const { dimensions, delaySamples, theilerSamples, horizonSamples } = scan;
  const { length } = series;
  const binCount = binCountFor(series);
  const rowBytes = 8 * binCount;
  const at = layOut(kernel.memory, {
    samples: 4 * length + VECTOR_BYTES,
    distances: 4 * length + VECTOR_BYTES,
    dimensions: 4 * dimensions.length,
    tables: 4 * rowBytes * dimensions.length,
  });
  const { buffer } = kernel.memory;
  const samples = new Int32Array(buffer, at.samples, length);
  for (let i = 0; i < length; i++) samples[i] = Math.round((series[i] - least) * FIXED_POINT_ONE);
  new Int32Array(buffer, at.dimensions).set(dimensions);
  const rows = new Float64Array(buffer, at.tables, 4 * binCount * dimensions.length).fill(0);
  const lags = [delaySamples, theilerSamples, horizonSamples];
  kernel.pairTables(at.samples, length, at.dimensions, dimensions.length, ...lags, at.distances, at.tables, rowBytes);
  return dimensions.map((_, d) => {
    const row = (number: number): Float64Array =>
      rows.slice((4 * d + number) * binCount, (4 * d + number + 1) * binCount);
    return { pairs: row(1), followed: row(2), imageDistances: row(3) };
  });
}
