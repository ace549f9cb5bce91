// The series under study, as doubles and as rounded delay vectors.
import { fillLaneMasks } from "./candidate-row";

let x: usize = 0;
let levels: usize = 0;
export let pairs: usize = 0;
export let masks: usize = 0;
export let count: i32 = 0;
export let dimension: i32 = 0;
export let delay: i32 = 0;
/** Of 32 candidates each. */
export let blocks: i32 = 0;
/** Vectors that begin before the series, as if it were zero there, export let every score grow from zero. A multiple of 4. */
export let lead: i32 = 0;

export function level(index: i32): i32 {
  return index < 0 ? 0 : <i32>load<i16>(levels + (index << 1));
}

export function exactDistance(i: i32, j: i32): f64 {
  let total: f64 = 0;
  for (let lag = 0, end = dimension * delay; lag < end; lag += delay) {
    const difference = load<f64>(x + ((j + lag) << 3)) - load<f64>(x + ((i + lag) << 3));
    total += difference * difference;
  }
  return total;
}

export function squaredError(i: i32, chosen: usize, neighbours: i32, horizon: i32): f64 {
  let squares: f64 = 0;
  for (
    let future = x + (horizon << 3), stride = delay << 3, end = future + dimension * stride;
    future < end;
    future += stride
  ) {
    let total: f64 = 0;
    for (let at = chosen, last = chosen + (neighbours << 2); at < last; at += 4)
      total += load<f64>(future + (load<i32>(at) << 3));
    const error = load<f64>(future + (i << 3)) - total / <f64>neighbours;
    squares += error * error;
  }
  return squares;
}

export function useMemory(xAt: usize, levelsAt: usize, masksAt: usize): void {
  x = xAt;
  levels = levelsAt;
  masks = masksAt;
  fillLaneMasks(masks);
}

/** Rounds the series so finely that a score, with its margin, just fits 31 bits; and pairs the samples that enter and leave each candidate. */
export function embed(length: i32, least: f64, range: f64, references: i32, m: i32, tau: i32, pairsAt: usize): void {
  count = references;
  dimension = m;
  delay = tau;
  blocks = (count + 31) >> 5;
  lead = ((m - 1) * tau + 3) & ~3;
  pairs = pairsAt + (lead << 2);
  const top = Math.min(10922, Math.floor(Math.sqrt(5e8 / <f64>m)));
  for (let i = 0; i < length; i++)
    store<i16>(levels + (i << 1), <i32>nearest(((load<f64>(x + (i << 3)) - least) / range) * 2 * top - top));
  for (let j = -lead; j < blocks << 5; j++) {
    const entering = j < count ? level(j + (m - 1) * tau) : 0;
    const leaving = j < count ? level(j - tau) : 0;
    store<i32>(pairs + (j << 2), (entering & 0xffff) | (leaving << 16));
  }
}
