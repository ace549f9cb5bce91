// Where a channel's rolling indicator lies when the null hypothesis is true.
import { SIGNIFICANCE } from "../../../src/model/limits.js";
import { binomialUpperTail } from "../../../src/statistics/binomial.js";

/** The 95th percentile of the standard normal distribution. */
const NORMAL_95 = 1.6448536;
const NORMAL = { mean: 0, sd: 1, skewness: 0 };
/** Of |z|. */
const HALF_NORMAL = { mean: Math.sqrt(2 / Math.PI), sd: Math.sqrt(1 - 2 / Math.PI), skewness: 0.9952717 };
/** With fewer, z has no finite variance, or nearly none. */
const FEWEST_SURROGATES = 6;
const ROUNDING = 1e-12;

/**
 * The 5th and 95th percentiles of the mean z of independent windows, for a measure that is normal on its surrogates.
 * One z is then √(1 + 1/n) times Student's t with n − 1 degrees of freedom. A two-sided test scores |z|, whose skew
 * enters by the expansion of Cornish and Fisher (1938).
 */
export function scoreBand(windows: number, surrogates: number, twoSided: boolean): [low: number, high: number] {
  if (surrogates < FEWEST_SURROGATES) return [Number.NaN, Number.NaN];
  const scale = Math.sqrt(((1 + 1 / surrogates) * (surrogates - 1)) / (surrogates - 3));
  const { mean, sd, skewness } = twoSided ? HALF_NORMAL : NORMAL;
  const shift = ((NORMAL_95 ** 2 - 1) * skewness) / (6 * Math.sqrt(windows));
  const percentile = (normal: number): number => scale * (mean + (sd * (normal + shift)) / Math.sqrt(windows));
  return [Math.max(twoSided ? 0 : -Infinity, percentile(-NORMAL_95)), percentile(NORMAL_95)];
}

/** The most rejections among independent windows that are not yet significant. Exact. */
export function mostRejectionsByChance(windows: number, chance: number): number {
  let rejected = Math.floor(windows * chance);
  while (rejected < windows && binomialUpperTail(rejected + 1, windows, chance) > SIGNIFICANCE + ROUNDING) rejected++;
  return rejected;
}
