export interface ClosePairSettings {
  /** Of the embedding, with a delay of one sample. */
  readonly dimension: number;
  readonly leastSeparation: number;
  /** Only distances below this are counted. */
  readonly limit: number;
}

/** How many pairs of delay vectors lie at each maximum-norm distance, for a series of whole numbers. */
export function closePairsPlain(
  levels: Int16Array,
  { dimension, leastSeparation, limit }: ClosePairSettings,
): Float64Array {
  const counts = new Float64Array(limit);
  const vectors = levels.length - dimension + 1;
  for (let i = 0; i < vectors; i++) {
    for (let j = i + leastSeparation; j < vectors; j++) {
      let distance = 0;
      for (let k = 0; k < dimension && distance < limit; k++) {
        distance = Math.max(distance, Math.abs(levels[i + k] - levels[j + k]));
      }
      if (distance < limit) counts[distance]++;
    }
  }
  return counts;
}
