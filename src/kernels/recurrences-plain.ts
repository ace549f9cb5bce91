import { type Embedding, vectorCount } from "../signal/embedding.js";

export interface RecurrenceScan extends Embedding {
  /** Two vectors recur if they are strictly closer than this in the maximum norm. */
  readonly radius: number;
  /** Pairs lie further apart than this. */
  readonly theilerSamples: number;
  readonly longestRun: number;
}

export function recurs(series: Float64Array, scan: RecurrenceScan, i: number, j: number): boolean {
  for (let lag = 0; lag < scan.dimension * scan.delaySamples; lag += scan.delaySamples)
    if (!(Math.abs(series[i + lag] - series[j + lag]) < scan.radius)) return false;
  return true;
}

/** For each length from 1 to `longestRun`, the pairs i < j from which so many successive pairs recur. */
export function recurrenceRunsPlain(series: Float64Array, scan: RecurrenceScan): Float64Array {
  const count = vectorCount(series.length, scan);
  const runs = new Float64Array(scan.longestRun);
  for (let apart = scan.theilerSamples + 1; apart < count; apart++) {
    for (let i = 0, run = 0; i + apart < count; i++) {
      run = recurs(series, scan, i, i + apart) ? Math.min(run + 1, runs.length) : 0;
      for (let length = 0; length < run; length++) runs[length]++;
    }
  }
  return runs;
}
