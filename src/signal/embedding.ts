/** A delay embedding: vector `i` is the samples `i`, `i + delaySamples` and so on, `dimension` of them. */
export interface Embedding {
  readonly dimension: number;
  readonly delaySamples: number;
}

/** How many vectors a series of this length holds. */
export function vectorCount(length: number, { dimension, delaySamples }: Embedding): number {
  return Math.max(0, length - (dimension - 1) * delaySamples);
}

/** Fills `squares` with the squared Euclidean distances from vector `from` to the first vectors. */
export function squaredDistancesFrom(
  series: Float64Array,
  { dimension, delaySamples }: Embedding,
  from: number,
  squares: Float64Array,
): Float64Array {
  squares.fill(0);
  for (let lag = 0; lag < dimension * delaySamples; lag += delaySamples) {
    const own = series[from + lag];
    for (let i = 0; i < squares.length; i++) squares[i] += (series[i + lag] - own) * (series[i + lag] - own);
  }
  return squares;
}
