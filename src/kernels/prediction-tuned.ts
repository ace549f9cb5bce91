import { LIMITS } from "../model/limits.js";
import { extent } from "../signal/moments.js";
import { binary } from "./generated/prediction.js";
import { type PredictionSettings, predictionSquaresPlain, referenceCount } from "./prediction-plain.js";
import { layOut, lazyKernel } from "./wasm.js";

const load = lazyKernel<{
  useMemory(x: number, levels: number, masks: number): void;
  embed(
    length: number,
    least: number,
    range: number,
    references: number,
    dimension: number,
    delay: number,
    pairs: number,
  ): void;
  predictionSquares(
    rowA: number,
    rowB: number,
    room: number,
    ledgerA: number,
    ledgerB: number,
    neighbours: number,
    theiler: number,
    horizon: number,
  ): number;
}>(binary);

/** The kernel reads whole blocks of candidates. */
const OVERHANG = 64;
/** Of a ledger, before its neighbours; it has room for the longest window. */
const LEDGER_BYTES = 19_456;

/** The twin of {@link predictionSquaresPlain}: it finds the very same neighbours. */
export function predictionSquaresTuned(series: Float64Array, settings: PredictionSettings): number {
  const kernel = load();
  const [least, greatest] = extent(series);
  if (!kernel || series.length > LIMITS.maxWindowSamples || !(greatest > least))
    return predictionSquaresPlain(series, settings);
  const { dimension, delay, neighbours, theiler, horizon } = settings;
  const { length } = series;
  const room = length + (dimension - 1) * delay + 8;
  const [row, ledger] = [4 * (room + length + OVERHANG), LEDGER_BYTES + 4 * neighbours];
  const sizes = { x: 8 * length, levels: 2 * length, pairs: 4 * (length + OVERHANG), masks: 16 * 16 };
  const at = layOut(kernel.memory, { ...sizes, rowA: row, rowB: row, ledgerA: ledger, ledgerB: ledger });
  new Float64Array(kernel.memory.buffer, at.x, length).set(series);
  kernel.useMemory(at.x, at.levels, at.masks);
  kernel.embed(length, least, greatest - least, referenceCount(length, settings), dimension, delay, at.pairs);
  return kernel.predictionSquares(
    at.rowA + 4 * room,
    at.rowB + 4 * room,
    room,
    at.ledgerA,
    at.ledgerB,
    neighbours,
    theiler,
    horizon,
  );
}
