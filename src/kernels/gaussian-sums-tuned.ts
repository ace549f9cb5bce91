import { type GaussianScan, scannedPairs } from "./gaussian-sums-plain.js";
import { binary } from "./generated/gaussian-sums.js";
import { layOut, lazyKernel } from "./wasm.js";

const load = lazyKernel<{
  binSquares(...addressesAndSizes: number[]): void;
  weigh(counts: number, weights: number, binCount: number): number;
}>(binary);

const BINS_PER_OCTAVE = 256;
const DROPPED_BITS = 23 - Math.log2(BINS_PER_OCTAVE);
/** A kernel is taken as zero from e to the minus this on, short of where doubles turn denormal and slow. */
const LAST_EXPONENT = 700;
const VECTOR_BYTES = 16;

interface Weights {
  readonly key: string;
  /** Added before binning, so that bins stop shrinking where the narrowest kernel is flat. */
  readonly floor: number;
  /** For each bandwidth, the kernel at the centre of each bin that it reaches. */
  readonly rows: readonly Float64Array[];
}

function weightsFor(bandwidths: readonly number[]): Weights {
  const floor = 2 ** Math.floor(Math.log2(bandwidths[0] ** 2));
  const squareAt = (bin: number): number =>
    floor * (2 ** Math.floor(bin / BINS_PER_OCTAVE) * (1 + (bin % BINS_PER_OCTAVE) / BINS_PER_OCTAVE) - 1);
  const rows = bandwidths.map((h) => {
    const octaves = Math.ceil(Math.log2(2 + (4 * h * h * LAST_EXPONENT) / floor));
    return new Float64Array(octaves * BINS_PER_OCTAVE).map((_, bin) => {
      const exponent = squareAt(bin) / (4 * h * h);
      return exponent < LAST_EXPONENT ? Math.exp(-exponent) : 0;
    });
  });
  return { key: bandwidths.join(), floor, rows };
}

let latest: Weights | undefined;

/** `gaussianSumsPlain` in single precision, with each kernel taken at its bin's centre. Undefined where it cannot run. */
export function gaussianSumsTuned(series: Float64Array, scan: GaussianScan): number[][] | undefined {
  const kernel = load();
  if (!kernel) return undefined;
  const { minDimension, maxDimension, delaySamples, theilerSamples, bandwidths } = scan;
  if (latest?.key !== bandwidths.join()) latest = weightsFor(bandwidths);
  const { floor, rows } = latest;
  const { length } = series;
  // One more bin takes all that no kernel reaches.
  const binCount = rows[rows.length - 1].length + 1;
  const sums = Array.from({ length: maxDimension - minDimension + 1 }, (): number[] => []);
  const rowBytes = VECTOR_BYTES * (Math.ceil(length / 4) + 1);
  const at = layOut(kernel.memory, {
    samples: rowBytes,
    scratch: 3 * rowBytes,
    counts: 4 * binCount * sums.length,
    weights: 8 * binCount,
  });
  const { buffer } = kernel.memory;
  new Uint8Array(buffer).fill(0, at.samples, at.weights);
  new Float32Array(buffer, at.samples).set(series);
  const embedding = [minDimension, maxDimension, delaySamples, theilerSamples];
  kernel.binSquares(at.samples, length, ...embedding, floor, DROPPED_BITS, at.scratch, rowBytes, at.counts, binCount);
  for (const weights of rows) {
    new Float64Array(buffer, at.weights).set(weights);
    sums.forEach((row, d) => {
      const total = kernel.weigh(at.counts + 4 * binCount * d, at.weights, weights.length);
      row.push(total / scannedPairs(length, minDimension + d, scan));
    });
  }
  return sums;
}
