import type { Random } from "../model/ensemble.js";
import { linearBackground } from "./background.js";
import { butterworth, filterZeroPhase } from "./butterworth.js";
import { standardised } from "./moments.js";
import { smoothed } from "./smooth.js";

/** Simulated signals without determinism, in which every rejection is a false one. */
export const NULL_KINDS = ["gaussian", "skewed", "cubed", "swelling", "muscle"] as const;
export type NullKind = (typeof NULL_KINDS)[number];

/** Slow noise is drawn at about this rate, and joined by straight lines. */
const SLOW_HZ = 32;

/** Noise of unit variance, smoothed with a Gaussian of `sigmaSeconds`. */
export function slowNoise(length: number, samplingRate: number, sigmaSeconds: number, random: Random): Float64Array {
  const step = samplingRate / SLOW_HZ;
  const white = new Float64Array(Math.ceil(length / step) + 2).map(random.normal);
  const slow = standardised(smoothed(white, sigmaSeconds * SLOW_HZ));
  return new Float64Array(length).map((_, i) => {
    const before = Math.floor(i / step);
    return slow[before] + (i / step - before) * (slow[before + 1] - slow[before]);
  });
}

/** From 20 to 100 Hz, or as far up as the rate allows. */
function muscleNoise(length: number, samplingRate: number, random: Random): Float64Array {
  const lowPass = samplingRate > 200 ? butterworth("lowPass", 4, 100 / samplingRate) : [];
  const sections = [...butterworth("highPass", 4, 20 / samplingRate), ...lowPass];
  return standardised(filterZeroPhase(new Float64Array(length).map(random.normal), sections, Math.ceil(samplingRate)));
}

/** Linear noise with an EEG-like spectrum: as it is, distorted, swelling and fading, or with bursts of muscle activity. */
export function nullNoise(kind: NullKind, length: number, samplingRate: number, random: Random): Float64Array {
  const noise = new Float64Array(length).map(linearBackground(random, samplingRate));
  if (kind === "gaussian") return noise;
  if (kind === "skewed") return noise.map((value) => Math.exp(value / 2));
  if (kind === "cubed") return noise.map((value) => value ** 3);
  if (kind === "swelling")
    return slowNoise(length, samplingRate, 0.5, random).map((slow, i) => noise[i] * Math.exp(0.4 * slow));
  const muscle = muscleNoise(length, samplingRate, random);
  return slowNoise(length, samplingRate, 0.4, random).map((slow, i) => noise[i] + 0.4 * Math.exp(slow) * muscle[i]);
}
