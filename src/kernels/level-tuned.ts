import { gaussianWeights } from "../signal/smooth.js";
import { binary } from "./generated/level.js";
import { levelPlain, SILENCE } from "./level-plain.js";
import { layOut, lazyKernel } from "./wasm.js";

const load = lazyKernel<{
  level(
    x: number,
    length: number,
    squares: number,
    power: number,
    weights: number,
    taps: number,
    step: number,
    silence: number,
  ): void;
}>(binary);

/** Below this, two sampled Gaussians in turn are no longer one. */
const LEAST_SIGMA = 3;

let last: { readonly sigma: number; readonly weights: Float64Array } | undefined;

/** Each of the two halves, padded to a multiple of four. */
function halfWeights(sigma: number): Float64Array {
  if (last?.sigma === sigma) return last.weights;
  const half = gaussianWeights(sigma * Math.SQRT1_2, Math.ceil(4 * sigma));
  last = { sigma, weights: new Float64Array(4 * Math.ceil(half.length / 4)) };
  last.weights.set(half);
  return last.weights;
}

/** The twin of {@link levelPlain}. The result lies in the kernel's memory, and lasts until the next call. */
export function levelTuned(series: Float64Array, sigma: number): Float64Array {
  const kernel = load();
  if (!kernel || sigma < LEAST_SIGMA) return levelPlain(series, sigma);
  const weights = halfWeights(sigma);
  const [{ length }, taps] = [series, weights.length];
  const padded = 8 * (length + 2 * taps);
  const at = layOut(kernel.memory, { weights: 8 * taps, x: 8 * (length + 1), squares: padded, power: padded });
  const x = new Float64Array(kernel.memory.buffer, at.x, length);
  x.set(series);
  new Float64Array(kernel.memory.buffer, at.weights, taps).set(weights);
  kernel.level(
    at.x,
    length,
    at.squares + 8 * taps,
    at.power + 8 * taps,
    at.weights,
    taps,
    Math.floor(sigma / 2),
    SILENCE,
  );
  return x;
}
