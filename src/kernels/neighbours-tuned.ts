import { vectorCount } from "../signal/embedding.js";
import { binary } from "./generated/neighbours.js";
import { crossRanksPlain, type NeighbourScan, nearestOthersPlain } from "./neighbours-plain.js";
import { layOut, lazyKernel } from "./wasm.js";

const load = lazyKernel<{
  useEmbedding(vectors: number, dimension: number, delay: number, theiler: number): void;
  crossRanks(x: number, y: number, rowX: number, rowY: number, chosen: number, neighbours: number, sums: number): void;
  nearestOthers(x: number, row: number, nearest: number): void;
}>(binary);

const PADDING = 16;

function prepared(series: readonly Float64Array[], scan: NeighbourScan) {
  const kernel = load();
  if (!kernel) return undefined;
  const [{ length }] = series;
  const [bytes, count] = [8 * (length + PADDING), vectorCount(length, scan)];
  const at = layOut(kernel.memory, {
    x: bytes,
    y: bytes,
    rowX: bytes,
    rowY: bytes,
    out: bytes,
    chosen: 4 * scan.neighbours,
  });
  for (const [n, samples] of series.entries())
    new Float64Array(kernel.memory.buffer, n === 0 ? at.x : at.y, length + PADDING).fill(0, length).set(samples);
  kernel.useEmbedding(count, scan.dimension, scan.delaySamples, Math.min(length, scan.theilerSamples));
  return { kernel, at, count };
}

/** The twin of {@link crossRanksPlain}: it gives the very same ranks. */
export function crossRanksTuned(first: Float64Array, second: Float64Array, scan: NeighbourScan): Float64Array {
  const space = prepared([first, second], scan);
  if (!space) return crossRanksPlain(first, second, scan);
  const { kernel, at, count } = space;
  kernel.crossRanks(at.x, at.y, at.rowX, at.rowY, at.chosen, scan.neighbours, at.out);
  return new Float64Array(kernel.memory.buffer, at.out, count).slice();
}

/** The twin of {@link nearestOthersPlain}: it finds the very same neighbours. */
export function nearestOthersTuned(series: Float64Array, scan: NeighbourScan): Int32Array {
  const space = prepared([series], scan);
  if (!space) return nearestOthersPlain(series, scan);
  const { kernel, at, count } = space;
  kernel.nearestOthers(at.x, at.rowX, at.out);
  return new Int32Array(kernel.memory.buffer, at.out, count).slice();
}
