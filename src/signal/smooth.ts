/** Where `index` falls when a series is mirrored at both ends, again and again. */
function mirrored(index: number, length: number): number {
  const place = ((index % (2 * length)) + 2 * length) % (2 * length);
  return place < length ? place : 2 * length - 1 - place;
}

/** A Gaussian from `-reach` to `reach` that sums to one. */
export function gaussianWeights(sigma: number, reach: number): Float64Array {
  const weights = Float64Array.from({ length: 2 * reach + 1 }, (_, i) => Math.exp(-0.5 * ((i - reach) / sigma) ** 2));
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

/** A series smoothed with a Gaussian of `sigma` samples, with its ends mirrored. */
export function smoothed(series: Float64Array, sigma: number): Float64Array {
  const reach = Math.ceil(7 * sigma);
  const weights = gaussianWeights(sigma, reach);
  const padded = new Float64Array(series.length + 2 * reach).map((_, i) => series[mirrored(i - reach, series.length)]);
  return series.map((_, i) => {
    let total = 0;
    for (let k = 0; k < weights.length; k++) total += weights[k] * padded[i + k];
    return total;
  });
}
