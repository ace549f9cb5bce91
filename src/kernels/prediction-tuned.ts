import { extent } from "../signal/moments.js";
import { binary } from "./generated/prediction.js";
import { type PredictionSettings, predictionSquaresPlain, referenceCount } from "./prediction-plain.js";
import { layOut, lazyKernel } from "./wasm.js";

const load = lazyKernel<{
  useMemory(x: number, levels: number, minima: number, barred: number, masks: number): void;
  embed(
    length: number,
    least: number,
    range: number,
    references: number,
    dimension: number,
    delay: number,
    pairs: number,
  ): void;
  predictionSquares(rows: number, chosen: number, neighbours: number, theiler: number, horizon: number): number;
}>(binary);

/** The kernel reads candidates in groups of 128, and their blocks' minima in groups of 32. */
const OVERHANG = 128;

/** The twin of {@link predictionSquaresPlain}: it finds the very same neighbours. */
export function predictionSquaresTuned(series: Float64Array, settings: PredictionSettings): number {
  const kernel = load();
  const [least, greatest] = extent(series);
  if (!kernel || !(greatest > least)) return predictionSquaresPlain(series, settings);
  const { dimension, delay, neighbours, theiler, horizon } = settings;
  const { length } = series;
  const at = layOut(kernel.memory, {
    x: 8 * length,
    levels: 2 * length,
    pairs: 4 * (length + 2 * OVERHANG),
    minima: 4 * (length / 32 + OVERHANG),
    barred: 4 * (length / 32 + OVERHANG),
    masks: 16 * 16,
    chosen: 4 * neighbours,
    rows: 4 * (2 * (length + OVERHANG)),
  });
  new Float64Array(kernel.memory.buffer, at.x, length).set(series);
  kernel.useMemory(at.x, at.levels, at.minima, at.barred, at.masks);
  kernel.embed(length, least, greatest - least, referenceCount(length, settings), dimension, delay, at.pairs);
  return kernel.predictionSquares(at.rows, at.chosen, neighbours, theiler, horizon);
}
