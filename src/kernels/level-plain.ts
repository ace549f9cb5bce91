import { centred, variance } from "../signal/moments.js";
import { smoothed } from "../signal/smooth.js";

/** Power below this share of the series' own counts as silence, which is not worth amplifying. */
export const SILENCE = 1e-6;

/** Subtracts the mean, and divides by the root of the square smoothed with a Gaussian of `sigma` samples. */
export function levelPlain(series: Float64Array, sigma: number): Float64Array {
  const deviations = centred(series);
  const floor = SILENCE * variance(series) + Number.MIN_VALUE;
  const power = smoothed(
    deviations.map((value) => value * value),
    sigma,
  );
  return deviations.map((value, i) => value / Math.sqrt(power[i] + floor));
}
