import { vectorCount } from "../signal/embedding.js";

export interface GaussianScan {
  readonly minDimension: number;
  readonly maxDimension: number;
  readonly delaySamples: number;
  /** Pairs lie further apart in time than this. */
  readonly theilerSamples: number;
  /** Ascending. */
  readonly bandwidths: readonly number[];
}

/** How many pairs a series has in this dimension. */
export function scannedPairs(length: number, dimension: number, scan: GaussianScan): number {
  const longest = Math.max(
    0,
    vectorCount(length, { dimension, delaySamples: scan.delaySamples }) - scan.theilerSamples - 1,
  );
  return (longest * (longest + 1)) / 2;
}

/** Keeps 9 bits of a float's 23: 512 bins to an octave. */
const DROPPED_BITS = 14;
const rounded = new Float32Array(1);
const roundedBits = new Int32Array(rounded.buffer);

/** The bits of a float rise with its logarithm. */
function logBin(value: number): number {
  rounded[0] = value;
  return roundedBits[0] >> DROPPED_BITS;
}

/** The kernel is taken at each bin's mean, which leaves a relative error below 10⁻⁶. */
function kernelTotal(counts: Float64Array, totals: Float64Array, bandwidth: number): number {
  const decay = -1 / (4 * bandwidth * bandwidth);
  let total = 0;
  for (let bin = 0; bin < counts.length; bin++) {
    if (counts[bin] > 0) total += counts[bin] * Math.exp((decay * totals[bin]) / counts[bin]);
  }
  return total;
}

/**
 * T_m(h), the mean over pairs of exp(−‖x_i − x_j‖² / 4h²): one row a dimension, one column a bandwidth.
 * The squared distances are binned once, and every bandwidth is evaluated from the bins.
 */
export function gaussianSumsPlain(series: Float64Array, scan: GaussianScan): number[][] {
  const { minDimension, maxDimension, delaySamples, bandwidths } = scan;
  // Added before binning, so that bins stop shrinking where the narrowest kernel is flat.
  const floor = bandwidths[0] ** 2;
  const first = logBin(floor);
  const greatest = series.reduce((most, value) => Math.max(most, 4 * maxDimension * value * value), 0);
  const bins = (): Float64Array => new Float64Array(logBin(floor + greatest) - first + 2);
  const rows = Array.from({ length: maxDimension - minDimension + 1 }, () => ({ counts: bins(), totals: bins() }));
  const squares = new Float64Array(series.length);
  for (let separation = scan.theilerSamples + 1; separation < series.length; separation++) {
    squares.fill(0);
    for (let dimension = 1, lag = 0; dimension <= maxDimension; dimension++, lag += delaySamples) {
      const count = series.length - separation - lag;
      for (let i = 0; i < count; i++) squares[i] += (series[i + lag] - series[i + lag + separation]) ** 2;
      if (dimension < minDimension) continue;
      const { counts, totals } = rows[dimension - minDimension];
      for (let i = 0; i < count; i++) {
        const bin = logBin(floor + squares[i]) - first;
        counts[bin]++;
        totals[bin] += squares[i];
      }
    }
  }
  return rows.map(({ counts, totals }, row) =>
    bandwidths.map((h) => kernelTotal(counts, totals, h) / scannedPairs(series.length, minDimension + row, scan)),
  );
}
