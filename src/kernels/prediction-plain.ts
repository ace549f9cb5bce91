export interface PredictionSettings {
  readonly dimension: number;
  readonly delay: number;
  readonly neighbours: number;
  readonly theiler: number;
  readonly horizon: number;
}

/** How many delay vectors have a successor `horizon` steps on. */
export function referenceCount(length: number, { dimension, delay, horizon }: PredictionSettings): number {
  return length - (dimension - 1) * delay - horizon;
}

/**
 * The summed squared error of predicting every delay vector's successor from its nearest neighbours' successors.
 * NaN if some vector has too few neighbours outside the Theiler windows.
 */
export function predictionSquaresPlain(x: Float64Array, settings: PredictionSettings): number {
  const { dimension, delay, neighbours, theiler, horizon } = settings;
  const count = referenceCount(x.length, settings);
  const distances = new Float64Array(count);
  const chosen = new Int32Array(neighbours);
  const exclude = (centre: number, reach: number): void => {
    distances.fill(Infinity, Math.max(0, centre - reach), centre + reach + 1);
  };
  let squares = 0;
  for (let i = 0; i < count; i++) {
    distances.fill(0);
    for (let lag = 0; lag < dimension * delay; lag += delay) {
      const own = x[i + lag];
      for (let j = 0; j < count; j++) distances[j] += (x[j + lag] - own) * (x[j + lag] - own);
    }
    exclude(i, theiler);
    for (let n = 0; n < neighbours; n++) {
      let nearest = 0;
      for (let j = 1; j < count; j++) if (distances[j] < distances[nearest]) nearest = j;
      if (distances[nearest] === Infinity) return Number.NaN;
      chosen[n] = nearest;
      exclude(nearest, Math.max(0, theiler - 1));
    }
    for (let lag = horizon; lag < horizon + dimension * delay; lag += delay) {
      let total = 0;
      for (let n = 0; n < neighbours; n++) total += x[chosen[n] + lag];
      const error = x[i + lag] - total / neighbours;
      squares += error * error;
    }
  }
  return squares;
}
