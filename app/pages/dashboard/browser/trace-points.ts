import { BLOCK_BINS } from "../messages.js";

/** The blocks of bins that have arrived, by their number. */
export type Blocks = Map<number, Float32Array>;

/** Two points a bin: its extremes, the one nearer to the point before first. NaN where there are no samples. */
export function tracePoints(blocks: Blocks, channel: number, firstBin: number, bins: number): Float32Array {
  const points = new Float32Array(2 * bins).fill(Number.NaN);
  for (let n = 0; n < bins; n++) {
    const bin = firstBin + n;
    const block = blocks.get(Math.floor(bin / BLOCK_BINS));
    if (!block) continue;
    const at = 2 * (channel * BLOCK_BINS + (bin % BLOCK_BINS));
    const falling = Number(points[2 * n - 1] > (block[at] + block[at + 1]) / 2);
    points[2 * n] = block[at + falling];
    points[2 * n + 1] = block[at + 1 - falling];
  }
  return points;
}

/** The mean and the peak-to-peak size of the points that exist. */
export function extentOf(points: Float32Array): { mean: number; size: number } {
  let [sum, count, least, greatest] = [0, 0, Infinity, -Infinity];
  for (const point of points) {
    if (Number.isNaN(point)) continue;
    sum += point;
    count++;
    least = Math.min(least, point);
    greatest = Math.max(greatest, point);
  }
  return { mean: sum / count, size: greatest - least };
}
