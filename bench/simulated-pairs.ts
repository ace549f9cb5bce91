import { linearBackground } from "../src/signal/background.js";
import { slowNoise } from "../src/signal/null-noise.js";
import { randomStream } from "../src/signal/random.js";

const DELAY = 3;

/** Two channels of linear noise at 128 Hz. The second holds the first, mixed in and delayed. */
export function mixedNoise(length: number, seed: number): [Float64Array, Float64Array] {
  const [a, b] = [0, 1].map((n) => new Float64Array(length + DELAY).map(linearBackground(randomStream(seed, n), 128)));
  const first = a.subarray(DELAY).map((value, i) => value + 0.3 * b[i + DELAY]);
  return [first, first.map((_, i) => 0.7 * a[i] + 0.6 * b[i + DELAY])];
}

/** One Hénon map that drives another (Quian Quiroga et al. 2000). */
export function coupledHenon(length: number, seed: number, coupling = 0.6): [Float64Array, Float64Array] {
  const random = randomStream(seed);
  const [x, y] = [0, 1].map(() => [0.1 * random.uniform(), 0.1 * random.uniform()]);
  for (let n = 1; n < length + 500; n++) {
    x.push(1.4 - x[n] ** 2 + 0.3 * x[n - 1]);
    y.push(1.4 - (coupling * x[n] + (1 - coupling) * y[n]) * y[n] + 0.3 * y[n - 1]);
  }
  return [Float64Array.from(x.slice(-length)), Float64Array.from(y.slice(-length))];
}

/** The same mixed noise, whose two channels swell and fade together, as neighbours on the scalp do. */
export function swellingNoise(length: number, seed: number): [Float64Array, Float64Array] {
  const slow = slowNoise(length, 128, 0.5, randomStream(seed, 2));
  const [first, second] = mixedNoise(length, seed).map((samples) =>
    samples.map((value, i) => value * Math.exp(0.4 * slow[i])),
  );
  return [first, second];
}
