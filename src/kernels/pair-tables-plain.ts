import { extent } from "../signal/moments.js";

/** Bins to a unit of distance. A power of two, so that Ehlers' radii, in 64ths, lie on their edges. */
export const BINS_PER_UNIT = 512;

export interface PairScan {
  /** Ascending. */
  readonly dimensions: readonly number[];
  readonly delaySamples: number;
  /** Pairs lie further apart in time than this. */
  readonly theilerSamples: number;
  /** A pair's image is the same pair this much later. */
  readonly horizonSamples: number;
}

/** The pairs of delay vectors of one dimension, binned by their distance in the maximum norm. */
export interface PairTable {
  readonly pairs: Float64Array;
  /** Those pairs whose image still lies within the series. */
  readonly followed: Float64Array;
  /** The summed distances of their images. */
  readonly imageDistances: Float64Array;
}

/** Enough bins for any distance in the series, and one to spare for rounding. */
export function binCountFor(series: Float64Array): number {
  const [least, greatest] = extent(series);
  return Math.floor((greatest - least) * BINS_PER_UNIT) + 2;
}

function tally(distances: Float64Array, count: number, horizon: number, table: PairTable): void {
  const { pairs, followed, imageDistances } = table;
  for (let i = 0; i < count; i++) {
    const bin = (distances[i] * BINS_PER_UNIT) | 0;
    pairs[bin]++;
    if (i + horizon >= count) continue;
    followed[bin]++;
    imageDistances[bin] += distances[i + horizon];
  }
}

/**
 * One table a dimension, from one pass. The pairs at one separation in time are taken together: the distance in
 * up to twice as many dimensions is then the greater of two that are already known.
 */
export function pairTablesPlain(series: Float64Array, scan: PairScan): PairTable[] {
  const binCount = binCountFor(series);
  const bins = (): Float64Array => new Float64Array(binCount);
  const tables = scan.dimensions.map(() => ({ pairs: bins(), followed: bins(), imageDistances: bins() }));
  const distances = new Float64Array(series.length);
  for (let separation = scan.theilerSamples + 1; separation < series.length; separation++) {
    let count = series.length - separation;
    for (let i = 0; i < count; i++) distances[i] = Math.abs(series[i] - series[i + separation]);
    let reached = 1;
    for (let d = 0; d < tables.length; d++) {
      while (reached < scan.dimensions[d]) {
        const added = Math.min(reached, scan.dimensions[d] - reached);
        const shift = added * scan.delaySamples;
        count -= shift;
        for (let i = 0; i < count; i++) if (distances[i + shift] > distances[i]) distances[i] = distances[i + shift];
        reached += added;
      }
      tally(distances, count, scan.horizonSamples, tables[d]);
    }
  }
  return tables;
}
