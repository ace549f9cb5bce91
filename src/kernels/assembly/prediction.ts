// Exact nearest-neighbour prediction. Distances between samples rounded to 15 bits are whole numbers, so a reference's
// row of distances follows without error from the row one delay earlier, at a cost that does not depend on the dimension.
// Where rounding could have changed which candidate is nearest, the doubles decide.

let x: usize = 0;
let levels: usize = 0;
let pairs: usize = 0;
let minima: usize = 0;
let barred: usize = 0;
let laneMasks: usize = 0;
let count: i32 = 0;
let dimension: i32 = 0;
let delay: i32 = 0;
/** Of 32 candidates each; a multiple of 4. */
let blocks: i32 = 0;

function level(index: i32): i32 {
  return index < 0 ? 0 : <i32>load<i16>(levels + (index << 1));
}

function roundedDistance(i: i32, j: i32): i32 {
  let total = 0;
  for (let lag = 0, end = dimension * delay; lag < end; lag += delay) {
    const difference = inline.always(level(i + lag)) - inline.always(level(j + lag));
    total += difference * difference;
  }
  return total;
}

function exactDistance(i: i32, j: i32): f64 {
  let total: f64 = 0;
  for (let lag = 0, end = dimension * delay; lag < end; lag += delay) {
    const difference = load<f64>(x + ((j + lag) << 3)) - load<f64>(x + ((i + lag) << 3));
    total += difference * difference;
  }
  return total;
}

/** Moves four distances one delay on: adds the square that enters and takes off the one that leaves. */
function advance(row: usize, pair: usize, own: v128, signs: v128): v128 {
  const differences = i16x8.sub(v128.load(pair), own);
  const distances = i32x4.add(v128.load(row), i32x4.dot_i16x8_s(differences, i16x8.mul(differences, signs)));
  v128.store(row, distances);
  return distances;
}

function advanceBlock(row: usize, pair: usize, own: v128, signs: v128): v128 {
  let least = inline.always(advance(row, pair, own, signs));
  least = i32x4.min_u(least, inline.always(advance(row + 16, pair + 16, own, signs)));
  least = i32x4.min_u(least, inline.always(advance(row + 32, pair + 32, own, signs)));
  least = i32x4.min_u(least, inline.always(advance(row + 48, pair + 48, own, signs)));
  least = i32x4.min_u(least, inline.always(advance(row + 64, pair + 64, own, signs)));
  least = i32x4.min_u(least, inline.always(advance(row + 80, pair + 80, own, signs)));
  least = i32x4.min_u(least, inline.always(advance(row + 96, pair + 96, own, signs)));
  return i32x4.min_u(least, inline.always(advance(row + 112, pair + 112, own, signs)));
}

function foldPair(a: v128, b: v128): v128 {
  return i32x4.min_u(i32x4.shuffle(a, b, 0, 4, 1, 5), i32x4.shuffle(a, b, 2, 6, 3, 7));
}

/** Advances the row to reference `i`, and notes the least distance in each block. */
function advanceRow(row: usize, i: i32): void {
  const own = v128.load32_splat(pairs + (i << 2));
  const signs = v128.load(laneMasks, 256);
  let pair = pairs;
  for (let out = minima, end = out + (blocks << 2); out < end; out += 16, row += 512, pair += 512) {
    const ab = inline.always(
      foldPair(advanceBlock(row, pair, own, signs), advanceBlock(row + 128, pair + 128, own, signs)),
    );
    const cd = inline.always(
      foldPair(advanceBlock(row + 256, pair + 256, own, signs), advanceBlock(row + 384, pair + 384, own, signs)),
    );
    v128.store(out, i32x4.min_u(i64x2.shuffle(ab, cd, 0, 2), i64x2.shuffle(ab, cd, 1, 3)));
  }
}

function spreadLeast(lanes: v128): v128 {
  const halves = i32x4.min_u(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return i32x4.min_u(halves, i32x4.shuffle(halves, halves, 1, 0, 3, 2));
}

/** Eight distances, folded to four, with those that the low bits of `bits` bar made the greatest possible. */
function openLeast(at: usize, masks: usize, bits: u32): v128 {
  return i32x4.min_u(
    v128.or(v128.load(at), v128.load(masks + ((bits << 4) & 0xf0))),
    v128.or(v128.load(at, 16), v128.load(masks + (bits & 0xf0))),
  );
}

function barInBlock(row: usize, block: i32, added: u32): void {
  const bits = load<u32>(barred + (block << 2)) | added;
  store<u32>(barred + (block << 2), bits);
  const at = row + (block << 7);
  const masks = laneMasks;
  const front = inline.always(i32x4.min_u(openLeast(at, masks, bits), openLeast(at + 32, masks, bits >> 8)));
  const back = inline.always(i32x4.min_u(openLeast(at + 64, masks, bits >> 16), openLeast(at + 96, masks, bits >> 24)));
  v128.store32_lane(minima + (block << 2), inline.always(spreadLeast(i32x4.min_u(front, back))), 0);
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
    inline.always(barInBlock(row, block, lowBits(from + 2 * reach + 1) & ~lowBits(from)));
  }
}

function within(at: usize, limit: v128): v128 {
  return i16x8.narrow_i32x4_s(i32x4.le_u(v128.load(at), limit), i32x4.le_u(v128.load(at, 16), limit));
}

/** A bit for each of 32 values that is at most `limit`. */
function bitsWithin(at: usize, limit: v128): u32 {
  const front = inline.always(i8x16.bitmask(i8x16.narrow_i16x8_s(within(at, limit), within(at + 32, limit))));
  const back = inline.always(i8x16.bitmask(i8x16.narrow_i16x8_s(within(at + 64, limit), within(at + 96, limit))));
  return <u32>(front | (back << 16));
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

function leastOfFour(at: usize): v128 {
  return i32x4.min_u(i32x4.min_u(v128.load(at), v128.load(at, 16)), i32x4.min_u(v128.load(at, 32), v128.load(at, 48)));
}

/**
 * The nearest candidate that is not barred, or -1. Rounding moves a distance's root by at most √m, so the truly nearest
 * lies within D + 4√(mD) + 4m of the least rounded D; and 4√(mD) ≤ D/2ˢ + 4m·2ˢ for any shift s.
 */
function nearestOpen(row: usize, i: i32, shift: i32): i32 {
  const end = minima + (blocks << 2);
  let least = v128.load(minima);
  for (let at = minima; at < end; at += 128)
    least = inline.always(i32x4.min_u(least, i32x4.min_u(leastOfFour(at), leastOfFour(at + 64))));
  least = inline.always(spreadLeast(least));
  if (i32x4.extract_lane(least, 0) === -1) return -1;
  const limit = i32x4.add(
    i32x4.add(least, i32x4.shr_u(least, shift)),
    i32x4.splat(4 * dimension * ((1 << shift) + 1) + 1),
  );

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

function openAll(row: usize): void {
  const open = i32x4.splat(0);
  for (let at = barred, end = at + (blocks << 2); at < end; at += 16) v128.store(at, open);
  for (let block = count >> 5; block < blocks; block++)
    inline.always(barInBlock(row, block, ~lowBits(count - (block << 5))));
}

function squaredError(i: i32, chosen: usize, neighbours: i32, horizon: i32): f64 {
  let squares: f64 = 0;
  for (let lag = horizon, end = horizon + dimension * delay; lag < end; lag += delay) {
    const future = x + (lag << 3);
    let total: f64 = 0;
    for (let n = 0; n < neighbours; n++) total += load<f64>(future + (load<i32>(chosen + (n << 2)) << 3));
    const error = load<f64>(future + (i << 3)) - total / <f64>neighbours;
    squares += error * error;
  }
  return squares;
}

/** Rounds the series so finely that a distance, with its margin, just fits 32 bits. */
function roundSeries(length: i32, least: f64, range: f64): void {
  const scale = Math.min(32767, Math.floor(Math.sqrt(3.3e9 / <f64>dimension))) / range;
  for (let i = 0; i < length; i++)
    store<i16>(levels + (i << 1), <i16>(<i32>((load<f64>(x + (i << 3)) - least) * scale + 0.5)));
  const entering = (dimension - 1) * delay;
  for (let j = 0; j < count; j++) store<i32>(pairs + (j << 2), level(j + entering) | (level(j - delay) << 16));
}

function fillTables(): void {
  for (let lane = 0; lane < 64; lane++) store<i32>(laneMasks + (lane << 2), -((lane >> (2 + (lane & 3))) & 1));
  for (let lane = 0; lane < 4; lane++) store<u32>(laneMasks + (lane << 2), 0xffff0001, 256);
  memory.fill(minima, 0xff, ((blocks + 31) & ~31) << 2);
}

export function useMemory(
  xAt: usize,
  levelsAt: usize,
  pairsAt: usize,
  minimaAt: usize,
  barredAt: usize,
  tablesAt: usize,
): void {
  x = xAt;
  levels = levelsAt;
  pairs = pairsAt;
  minima = minimaAt;
  barred = barredAt;
  laneMasks = tablesAt;
}

export function embed(length: i32, least: f64, range: f64, references: i32, withDimension: i32, withDelay: i32): void {
  count = references;
  dimension = withDimension;
  delay = withDelay;
  blocks = ((count + 127) >> 7) << 2;
  fillTables();
  roundSeries(length, least, range);
}

/** `rows` has room for twice the candidates: the row slides down through it, one delay a step. */
export function predictionSquares(rows: usize, chosen: usize, neighbours: i32, theiler: i32, horizon: i32): f64 {
  let squares: f64 = 0;
  let shift = 8;
  for (let first = 0; first < min(delay, count); first++) {
    let row = rows + (count << 2);
    for (let i = first; i < count; i += delay) {
      const fresh = i === first ? count : delay;
      if (i !== first) row -= delay << 2;
      for (let j = 0; j < fresh; j++) store<i32>(row + (j << 2), inline.always(roundedDistance(i - delay, j - delay)));
      advanceRow(row, i);
      inline.always(openAll(row));
      let centre = i;
      for (let n = 0; n < neighbours; n++) {
        inline.always(bar(row, centre, n === 0 ? theiler : max(theiler - 1, 0)));
        centre = inline.always(nearestOpen(row, i, shift));
        if (centre < 0) return f64.NaN;
        store<i32>(chosen + (n << 2), centre);
      }
      // The margin is tightest when 2ˢ is about √(D / 4m), and the next reference's D will be much like this one's.
      shift = max(2, (clz(4 * dimension) - clz(load<i32>(row + (centre << 2)))) >> 1);
      squares += inline.always(squaredError(i, chosen, neighbours, horizon));
    }
  }
  return squares;
}
