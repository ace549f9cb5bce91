import { LIMITS } from "../model/limits.js";
import { binary } from "./generated/recurrences.js";
import { type RecurrenceScan, recurrenceRunsPlain } from "./recurrences-plain.js";
import { layOut, lazyKernel } from "./wasm.js";

const load = lazyKernel<{ recurrenceRuns(...numbers: number[]): void }>(binary);

/** The twin of {@link recurrenceRunsPlain}: it gives the very same counts. */
export function recurrenceRunsTuned(series: Float64Array, scan: RecurrenceScan): Float64Array {
  const kernel = load();
  const { dimension, delaySamples, radius, theilerSamples, longestRun } = scan;
  const { length } = series;
  const fits = length <= LIMITS.maxWindowSamples && Math.max(dimension * delaySamples, theilerSamples) <= length;
  if (!kernel || !fits) return recurrenceRunsPlain(series, scan);
  const bits = length / 8 + 32;
  const at = layOut(kernel.memory, { x: 8 * (length + 16), close: bits, recurring: bits, runs: 4 * longestRun });
  new Float64Array(kernel.memory.buffer, at.x, length + 16).fill(Number.NaN, length).set(series);
  const runs = new Uint32Array(kernel.memory.buffer, at.runs, longestRun).fill(0);
  kernel.recurrenceRuns(
    at.x,
    length,
    dimension,
    delaySamples,
    radius,
    theilerSamples,
    at.close,
    at.recurring,
    at.runs,
    longestRun,
  );
  return new Float64Array(runs);
}
