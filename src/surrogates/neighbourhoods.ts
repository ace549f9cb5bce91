// For each delay vector, the others whose successor a walk on the attractor may take in place of its own.
import { type Embedding, squaredDistancesFrom, vectorCount } from "../signal/embedding.js";

export interface Neighbourhood {
  /** Indices of vectors that have a successor. */
  readonly vectors: Uint32Array;
  readonly distances: Float32Array;
}

/** Up to 2048 vectors every pair is kept. Longer windows keep the nearest, which carry nearly all the weight. */
const MAX_ENTRIES = 2 ** 22;
const MIN_NEIGHBOURS = 64;

/** Reorders `indices` so that the first `kept` have the least keys, and the last of those the greatest (Hoare 1961). */
function selectLeast(indices: Uint32Array, keys: Float64Array, kept: number): void {
  for (let low = 0, high = indices.length - 1; low < high; ) {
    const pivot = keys[indices[(low + high) >> 1]];
    let left = low;
    let right = high;
    while (left <= right) {
      while (keys[indices[left]] < pivot) left++;
      while (keys[indices[right]] > pivot) right--;
      if (left > right) break;
      const held = indices[left];
      indices[left++] = indices[right];
      indices[right--] = held;
    }
    if (right < kept - 1) low = left;
    if (left > kept - 1) high = right;
  }
}

/** The `kept` least of the finite squares. A bound that tightens on the way passes over most of them. */
function nearest(squares: Float64Array, kept: number, found: Uint32Array): Neighbourhood {
  let size = 0;
  let bound = Infinity;
  for (let i = 0; i < squares.length; i++) {
    if (squares[i] < bound) found[size++] = i;
    if (size < 2 * kept) continue;
    selectLeast(found, squares, kept);
    size = kept;
    bound = squares[found[kept - 1]];
  }
  if (size > kept) selectLeast(found.subarray(0, size), squares, kept);
  const vectors = found.slice(0, Math.min(size, kept));
  const distances = new Float32Array(vectors.length);
  for (let n = 0; n < vectors.length; n++) distances[n] = Math.sqrt(squares[vectors[n]]);
  return { vectors, distances };
}

/**
 * One neighbourhood a vector. The last vector has no successor, so its walk must jump. It goes back to the first half
 * of the window: its nearest neighbours are often its own predecessors, which would hold the walk at the end for good.
 */
export function neighbourhoodsOf(series: Float64Array, embedding: Embedding): Neighbourhood[] {
  const last = vectorCount(series.length, embedding) - 1;
  const kept = Math.max(MIN_NEIGHBOURS, Math.min(last, Math.floor(MAX_ENTRIES / last)));
  const squares = new Float64Array(last);
  const found = new Uint32Array(2 * kept);
  return Array.from({ length: last + 1 }, (_, vector) => {
    squaredDistancesFrom(series, embedding, vector, squares);
    if (vector < last) squares[vector] = Infinity;
    else squares.fill(Infinity, Math.ceil(last / 2));
    return nearest(squares, kept, found);
  });
}

/** Beyond this many noise radii a neighbour's weight is under 10⁻⁷. */
const REACH = 16;

/** The weight exp(−d / ρ) of a neighbour at this distance. A vector's own successor has weight 1. */
export function weightAt(distance: number, radius: number): number {
  return distance < REACH * radius ? Math.exp(-distance / radius) : 0;
}

/** For each vector that has a successor, the probability that the walk does not take it. */
export function jumpChances(neighbourhoods: readonly Neighbourhood[], radius: number): number[] {
  return neighbourhoods.slice(0, -1).map(({ distances }) => {
    let others = 0;
    for (let n = 0; n < distances.length; n++) others += weightAt(distances[n], radius);
    return others / (1 + others);
  });
}
