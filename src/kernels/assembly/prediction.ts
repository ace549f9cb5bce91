// Exact nearest-neighbour prediction. A candidate's score is its squared distance from the reference, less the reference's
// squared length. With samples rounded to 14 bits, scores are whole numbers, so a reference's row of them follows without
// error from the row one delay earlier, at a cost that does not depend on the dimension.
// Where rounding could have changed which candidate is nearest, the doubles decide.
import {
  advanceBlocks,
  advanced,
  BARRED,
  bitsWithin,
  fillLaneMasks,
  leastLanes,
  leastOpen,
  SIGNS,
  spreadLeast,
} from "./common/candidate-row";

let x: usize = 0;
let levels: usize = 0;
let pairs: usize = 0;
let minima: usize = 0;
let barred: usize = 0;
let masks: usize = 0;
let count: i32 = 0;
let dimension: i32 = 0;
let delay: i32 = 0;
/** Of 32 candidates each; a multiple of 4. */
let blocks: i32 = 0;
/** Vectors that begin before the series, as if it were zero there, let every score grow from zero. A multiple of 4. */
let lead: i32 = 0;

function level(index: i32): i32 {
  return index < 0 ? 0 : <i32>load<i16>(levels + (index << 1));
}

function exactDistance(i: i32, j: i32): f64 {
  let total: f64 = 0;
  for (let lag = 0, end = dimension * delay; lag < end; lag += delay) {
    const difference = load<f64>(x + ((j + lag) << 3)) - load<f64>(x + ((i + lag) << 3));
    total += difference * difference;
  }
  return total;
}

/** The row, one delay earlier, of a reference that is all zeros: each candidate's squared length. */
function startRow(row: usize): void {
  for (let j = delay - lead; j < count; j++) {
    const entering = <i32>load<i16>(pairs + ((j - delay) << 2));
    const leaving = <i32>load<i16>(pairs + ((j - delay) << 2), 2);
    store<i32>(row + (j << 2), load<i32>(row + ((j - delay) << 2)) + entering * entering - leaving * leaving);
  }
  for (let j = count; j < blocks << 5; j++) store<i32>(row + (j << 2), BARRED);
}

/** Turns the row of the reference one delay earlier into that of reference `i`. Gives the change in its squared length. */
function advanceRow(row: usize, i: i32): i32 {
  const entering = level(i + (dimension - 1) * delay);
  const leaving = level(i - delay);
  const signs = i32x4.splat(SIGNS);
  const own = i32x4.splat(((-2 * entering) & 0xffff) | ((2 * leaving) << 16));
  for (let at = row + (count << 2), end = at + (min(delay, (blocks << 5) - count) << 2); at < end; at += 4)
    store<i32>(at, BARRED);
  for (let at = row - (lead << 2), pair = pairs - (lead << 2); at < row; at += 16, pair += 16) {
    v128.store(at, inline.always(advanced(v128.load(at), v128.load(pair), own, signs)));
  }
  advanceBlocks(row, pairs, own, signs, minima, blocks);
  return entering * entering - leaving * leaving;
}

/** The lowest `size` bits, for any `size`. */
function lowBits(size: i32): u32 {
  return <u32>(((<u64>1) << (<u64>min(max(size, 0), 32))) - 1);
}

/** Bars the candidates within `reach` of `centre`. It always visits as many blocks, which spares a mispredicted branch. */
function bar(row: usize, centre: i32, reach: i32): void {
  const visits = min(((2 * reach + 31) >> 5) + 1, blocks);
  const first = min(max(centre - reach, 0) >> 5, blocks - visits);
  for (let block = first; block < first + visits; block++) {
    const from = centre - reach - (block << 5);
    const bits = load<u32>(barred + (block << 2)) | inline.always(lowBits(from + 2 * reach + 1) & ~lowBits(from));
    store<u32>(barred + (block << 2), bits);
    v128.store32_lane(minima + (block << 2), inline.always(leastOpen(row + (block << 7), masks, bits)), 0);
  }
}

function candidatesIn(row: usize, block: i32, limit: v128): u32 {
  return inline.always(bitsWithin(row + (block << 7), limit)) & ~load<u32>(barred + (block << 2));
}

/** The nearest, by the doubles, of all candidates within `limit`; ties go to the earlier. */
function settle(row: usize, i: i32, limit: v128): i32 {
  let nearest = -1;
  let least = Infinity;
  for (let group = 0; group < blocks; group += 32) {
    for (let near = bitsWithin(minima + (group << 2), limit); near !== 0; near &= near - 1) {
      const block = group + <i32>ctz(near);
      for (let bits = candidatesIn(row, block, limit); bits !== 0; bits &= bits - 1) {
        const j = (block << 5) + <i32>ctz(bits);
        const distance = exactDistance(i, j);
        if (distance < least) {
          least = distance;
          nearest = j;
        }
      }
    }
  }
  return nearest;
}

/**
 * The nearest candidate that is not barred, or -1. Rounding moves a distance by at most √m, so the truly nearest lies
 * within D + 4√(mD) + 4m of the least rounded squared distance D; and 4√(mD) ≤ D/2ˢ + 4m·2ˢ for any shift s.
 */
function nearestOpen(row: usize, i: i32, squaredLength: i32, shift: i32): i32 {
  let least = inline.always(leastLanes(minima));
  for (let group = 32; group < blocks; group += 32)
    least = i32x4.min_s(least, inline.always(leastLanes(minima + (group << 2))));
  least = inline.always(spreadLeast(least));
  if (i32x4.extract_lane(least, 0) === BARRED) return -1;
  const margin = i32x4.shr_u(i32x4.add(least, i32x4.splat(squaredLength)), shift);
  const limit = i32x4.add(i32x4.add(least, i32x4.splat(4 * dimension * ((1 << shift) + 1) + 1)), margin);

  let found = 0;
  let block = 0;
  for (let group = 0; group < blocks; group += 32) {
    const near = inline.always(bitsWithin(minima + (group << 2), limit));
    found += <i32>popcnt(near);
    block |= (group + <i32>ctz(near)) & -(<i32>(near !== 0));
  }
  if (found > 1) return settle(row, i, limit);
  const bits = inline.always(candidatesIn(row, block, limit));
  return (bits & (bits - 1)) === 0 ? (block << 5) + <i32>ctz(bits) : settle(row, i, limit);
}

function squaredError(i: i32, chosen: usize, neighbours: i32, horizon: i32): f64 {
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

export function useMemory(xAt: usize, levelsAt: usize, minimaAt: usize, barredAt: usize, masksAt: usize): void {
  x = xAt;
  levels = levelsAt;
  minima = minimaAt;
  barred = barredAt;
  masks = masksAt;
  fillLaneMasks(masks);
}

/** Rounds the series so finely that a score, with its margin, just fits 31 bits; and pairs the samples that enter and leave each candidate. */
export function embed(length: i32, least: f64, range: f64, references: i32, m: i32, tau: i32, pairsAt: usize): void {
  count = references;
  dimension = m;
  delay = tau;
  blocks = ((count + 127) >> 7) << 2;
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
  for (let block = blocks; block < ((blocks + 31) & ~31); block++) store<i32>(minima + (block << 2), BARRED);
}

/** The row slides down through `rows`, one delay a step. */
export function predictionSquares(rows: usize, chosen: usize, neighbours: i32, theiler: i32, horizon: i32): f64 {
  let squares: f64 = 0;
  let shift = 8;
  for (let first = 0; first < min(delay, count); first++) {
    let row = rows + ((count + 2 * lead) << 2);
    memory.fill(rows, 0, (2 * (count + lead)) << 2);
    startRow(row);
    let squaredLength = 0;
    for (let i = first - (dimension - 1) * delay; i < count; i += delay, row -= delay << 2) {
      squaredLength += advanceRow(row, i);
      if (i < 0) continue;
      for (let at = barred, end = at + (blocks << 2); at < end; at += 16) v128.store(at, i32x4.splat(0));
      let centre = i;
      for (let n = 0; n < neighbours; n++) {
        inline.always(bar(row, centre, n === 0 ? theiler : max(theiler - 1, 0)));
        centre = inline.always(nearestOpen(row, i, squaredLength, shift));
        if (centre < 0) return f64.NaN;
        store<i32>(chosen + (n << 2), centre);
      }
      // The margin is tightest when 2ˢ is about √(D / 4m), and the next reference's D will be much like this one's.
      shift = max(3, (clz(4 * dimension) - clz(load<i32>(row + (centre << 2)) + squaredLength)) >> 1);
      squares += inline.always(squaredError(i, chosen, neighbours, horizon));
    }
  }
  return squares;
}
