// How much less than its length a series of correlated samples is worth.
import { fourier, magnitudes, realParts } from "./fft.js";

/** The autocorrelation of a series with mean zero, at lags from 0 to below `lags`, without wrapping around. */
export function autocorrelationTo(series: Float64Array, lags: number): Float64Array {
  const padded = new Float64Array(2 ** Math.ceil(Math.log2(series.length + lags)));
  padded.set(series);
  const transform = fourier(padded.length);
  const power = magnitudes(transform.forward(padded)).map((size) => size * size);
  const covariance = realParts(transform.forward(power)).subarray(0, lags);
  return covariance.map((value, lag) => (covariance[0] > 0 ? value / covariance[0] : Number(lag === 0)));
}

/** How many samples count as one towards a mean: the summed autocorrelation, at the lag where that sum is greatest. */
export function samplesPerMean(correlation: Float64Array): number {
  let total = 1;
  let greatest = 1;
  for (let lag = 1; lag < correlation.length; lag++) {
    total += 2 * (1 - lag / correlation.length) * correlation[lag];
    greatest = Math.max(greatest, total);
  }
  return greatest;
}

/** How many samples count as one towards a variance (Bartlett 1946). */
export function samplesPerVariance(correlation: Float64Array): number {
  return correlation.reduce((total, value, lag) => total + 2 * (1 - lag / correlation.length) * value * value, -1);
}

/** The variance of the autocorrelation at `lag`, times the number of samples behind it (Bartlett 1946). */
export function correlationVariance(correlation: Float64Array, lag: number): number {
  let total = 0;
  for (let j = 1; j + lag < correlation.length; j++) {
    total += (correlation[j + lag] + correlation[Math.abs(j - lag)] - 2 * correlation[lag] * correlation[j]) ** 2;
  }
  return total;
}
