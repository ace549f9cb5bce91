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

/** What the kernel's memory is laid out for. */
let held: { readonly sigma: number; readonly x: Float64Array; run(): void } | undefined;

function prepared(
  kernel: NonNullable<ReturnType<typeof load>>,
  length: number,
  sigma: number,
): NonNullable<typeof held> {
  // Each of the two halves, padded to a multiple of four.
  const half = gaussianWeights(sigma * Math.SQRT1_2, Math.ceil(4 * sigma));
  const taps = 4 * Math.ceil(half.length / 4);
  const padded = 8 * (length + 2 * taps);
  const at = layOut(kernel.memory, { weights: 8 * taps, x: 8 * (length + 1), squares: padded, power: padded });
  new Float64Array(kernel.memory.buffer, at.weights, taps).fill(0).set(half);
  const [squares, power, step] = [at.squares + 8 * taps, at.power + 8 * taps, Math.floor(sigma / 2)];
  return {
    sigma,
    x: new Float64Array(kernel.memory.buffer, at.x, length),
    run: () => kernel.level(at.x, length, squares, power, at.weights, taps, step, SILENCE),
  };
}

/** The twin of {@link levelPlain}. The result lies in the kernel's memory, and lasts until the next call. */
export function levelTuned(series: Float64Array, sigma: number): Float64Array {
  const kernel = load();
  if (!kernel || sigma < LEAST_SIGMA) return levelPlain(series, sigma);
  if (held?.sigma !== sigma || held.x.length !== series.length) held = prepared(kernel, series.length, sigma);
  held.x.set(series);
  held.run();
  return held.x;
}
