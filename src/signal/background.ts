import type { Random } from "../model/ensemble.js";

/** A simulated signal: each call gives its next sample. */
export type Signal = () => number;

/** Gaussian noise through a damped resonance, with unit variance. */
function resonance(random: Random, samplingRate: number, hertz: number, bandwidthHz: number): Signal {
  const radius = Math.exp((-Math.PI * bandwidthHz) / samplingRate);
  const a = 2 * radius * Math.cos((2 * Math.PI * hertz) / samplingRate);
  const b = -radius * radius;
  const drive = Math.sqrt(((1 + b) * ((1 - b) ** 2 - a * a)) / (1 - b));
  let [last, beforeLast] = [0, 0];
  return () => {
    [last, beforeLast] = [a * last + b * beforeLast + drive * random.normal(), last];
    return last;
  };
}

/** Centre in Hz, bandwidth in Hz and share of the power. */
const BANDS = [
  [1.5, 3, 0.45],
  [6, 5, 0.17],
  [10, 2, 0.3],
  [20, 12, 0.08],
] as const;

const SETTLING_SECONDS = 4;

/** Simulated resting EEG with unit variance: linear Gaussian noise with delta, theta, alpha and beta power. */
export function linearBackground(random: Random, samplingRate: number): Signal {
  const bands = BANDS.map(([hertz, bandwidthHz, share]) => ({
    next: resonance(random, samplingRate, hertz, bandwidthHz),
    weight: Math.sqrt(share),
  }));
  const signal = (): number => bands.reduce((total, { next, weight }) => total + weight * next(), 0);
  for (let i = 0; i < SETTLING_SECONDS * samplingRate; i++) signal();
  return signal;
}
