import { type Embedding, squaredDistancesFrom, vectorCount } from "../signal/embedding.js";

export interface NeighbourScan extends Embedding {
  readonly neighbours: number;
  /** Candidates lie further than this from the reference. */
  readonly theilerSamples: number;
}

/** Fills `row` with the squared distances from vector `i`, and with infinity within its Theiler window. */
function candidateRow(series: Float64Array, scan: NeighbourScan, i: number, row: Float64Array): Float64Array {
  const { theilerSamples } = scan;
  return squaredDistancesFrom(series, scan, i, row).fill(
    Infinity,
    Math.max(0, i - theilerSamples),
    i + theilerSamples + 1,
  );
}

/** The places of the least distances, nearest first; ties go to the earlier. */
function nearestIn(row: Float64Array, neighbours: number): number[] {
  const nearest: number[] = [];
  for (let j = 0; j < row.length; j++) {
    let place = nearest.length;
    while (place > 0 && row[j] < row[nearest[place - 1]]) place--;
    if (place === neighbours) continue;
    nearest.splice(place, 0, j);
    if (nearest.length > neighbours) nearest.pop();
  }
  return nearest;
}

/** From 1; tied candidates share the mean of their ranks. */
function rankIn(row: Float64Array, candidate: number): number {
  const own = row[candidate];
  let halves = 1;
  for (let j = 0; j < row.length; j++) halves += Number(row[j] < own) + Number(row[j] <= own);
  return halves / 2;
}

/**
 * For each reference time, the summed ranks that its nearest neighbours in one series have among its distances in
 * the other, in both directions together. Every reference must have as many candidates as neighbours.
 */
export function crossRanksPlain(first: Float64Array, second: Float64Array, scan: NeighbourScan): Float64Array {
  const count = vectorCount(first.length, scan);
  const [inFirst, inSecond, sums] = [0, 1, 2].map(() => new Float64Array(count));
  for (let i = 0; i < count; i++) {
    candidateRow(first, scan, i, inFirst);
    candidateRow(second, scan, i, inSecond);
    for (const j of nearestIn(inSecond, scan.neighbours)) sums[i] += rankIn(inFirst, j);
    for (const j of nearestIn(inFirst, scan.neighbours)) sums[i] += rankIn(inSecond, j);
  }
  return sums;
}

/** For each vector, the nearest one outside its Theiler window that differs from it, or -1. */
export function nearestOthersPlain(series: Float64Array, scan: NeighbourScan): Int32Array {
  const row = new Float64Array(vectorCount(series.length, scan));
  return new Int32Array(row.length).map((_, i) => {
    let [nearest, least] = [-1, Infinity];
    candidateRow(series, scan, i, row);
    for (let j = 0; j < row.length; j++) if (row[j] < least && row[j] > 0) [nearest, least] = [j, row[j]];
    return nearest;
  });
}
