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

// Beside each row lies a ledger: each block's least score, then its barred bits, then the neighbours chosen so far.
// The parts are not a multiple of 4096 bytes apart, which would make the processor confuse their loads and stores.
const BARS = 10240;
const CHOSEN = 19456;

let x: usize = 0;
let levels: usize = 0;
let pairs: usize = 0;
let masks: usize = 0;
let count: i32 = 0;
let dimension: i32 = 0;
let delay: i32 = 0;
/** Of 32 candidates each. */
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
function startRow(row: usize, room: i32): void {
  memory.fill(row - (room << 2), 0, (room + count) << 2);
  for (let j = delay - lead; j < count; j++) {
    store<i32>(
      row + (j << 2),
      load<i32>(row + ((j - delay) << 2)) + inline.always(growthOf(load<i32>(pairs + ((j - delay) << 2)))),
    );
  }
  for (let j = count; j < blocks << 5; j++) store<i32>(row + (j << 2), BARRED);
}

/** The samples that enter and leave reference `i`, as a pair. Before `from` a reference's samples count as zero. */
function ownPair(i: i32, from: i32): i32 {
  return (level(i + (dimension - 1) * delay) & 0xffff) | (i > from ? level(i - delay) << 16 : 0);
}

function growthOf(pair: i32): i32 {
  return <i32>(<i16>pair) * <i32>(<i16>pair) - (pair >> 16) * (pair >> 16);
}

/** Advances the ends of a row, which lie outside its blocks. Gives the reference's pair, times -2 and 2, in every lane. */
function advanceEnds(row: usize, pair: i32, signs: v128): v128 {
  const own = i32x4.splat(((-2 * pair) & 0xffff) | ((pair >> 16) << 17));
  for (let at = row + (count << 2), end = at + (min(delay, (blocks << 5) - count) << 2); at < end; at += 4)
    store<i32>(at, BARRED);
  for (let at = row - (lead << 2), from = pairs - (lead << 2); at < row; at += 16, from += 16) {
    v128.store(at, inline.always(advanced(v128.load(at), v128.load(from), i16x8.mul(v128.load(from), signs), own)));
  }
  return own;
}

/** The lowest `size` bits, for any `size`. */
function lowBits(size: i32): u32 {
  return <u32>(((<u64>1) << (<u64>min(max(size, 0), 32))) - 1);
}

/** Bars the candidates within `reach` of `centre`. It always visits as many blocks, which spares a mispredicted branch. */
function bar(row: usize, ledger: usize, centre: i32, reach: i32): void {
  const visits = min(((2 * reach + 31) >> 5) + 1, blocks);
  const first = min(max(centre - reach, 0) >> 5, blocks - visits);
  for (let block = first; block < first + visits; block++) {
    const from = centre - reach - (block << 5);
    const bits = load<u32>(ledger + (block << 2), BARS) | inline.always(lowBits(from + 2 * reach + 1) & ~lowBits(from));
    store<u32>(ledger + (block << 2), bits, BARS);
    v128.store32_lane(ledger + (block << 2), inline.always(leastOpen(row + (block << 7), masks, bits)), 0);
  }
}

function candidatesIn(row: usize, ledger: usize, block: i32, limit: v128): u32 {
  return inline.always(bitsWithin(row + (block << 7), limit)) & ~load<u32>(ledger + (block << 2), BARS);
}

/** The nearest, by the doubles, of all candidates within `limit`; ties go to the earlier. */
function settle(row: usize, ledger: usize, i: i32, limit: v128): i32 {
  let nearest = -1;
  let least = Infinity;
  for (let group = 0; group < blocks; group += 32) {
    for (let near = bitsWithin(ledger + (group << 2), limit); near !== 0; near &= near - 1) {
      const block = group + <i32>ctz(near);
      for (let bits = candidatesIn(row, ledger, block, limit); bits !== 0; bits &= bits - 1) {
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
function nearestOpen(row: usize, ledger: usize, i: i32, squaredLength: i32, shift: i32): i32 {
  let least = inline.always(leastLanes(ledger));
  for (let group = 32; group < blocks; group += 32)
    least = i32x4.min_s(least, inline.always(leastLanes(ledger + (group << 2))));
  least = inline.always(spreadLeast(least));
  if (i32x4.extract_lane(least, 0) === BARRED) return -1;
  const margin = i32x4.shr_u(i32x4.add(least, i32x4.splat(squaredLength)), shift);
  const limit = i32x4.add(i32x4.add(least, i32x4.splat(4 * dimension * ((1 << shift) + 1) + 1)), margin);

  let found = 0;
  let block = 0;
  for (let group = 0; group < blocks; group += 32) {
    const near = inline.always(bitsWithin(ledger + (group << 2), limit));
    found += <i32>popcnt(near);
    block |= (group + <i32>ctz(near)) & -(<i32>(near !== 0));
  }
  if (found > 1) return settle(row, ledger, i, limit);
  const bits = inline.always(candidatesIn(row, ledger, block, limit));
  return (bits & (bits - 1)) === 0 ? (block << 5) + <i32>ctz(bits) : settle(row, ledger, i, limit);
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

function openAll(ledger: usize): void {
  for (let at = ledger, end = at + (blocks << 2); at < end; at += 16) v128.store(at, i32x4.splat(0), BARS);
}

/**
 * Walks each chain of references, one delay apart, from its start and from its middle at once: the two searches
 * fill each other's waits. Each row slides down through `room` scores before it, one delay a step.
 */
export function predictionSquares(
  topA: usize,
  topB: usize,
  room: i32,
  ledgerA: usize,
  ledgerB: usize,
  neighbours: i32,
  theiler: i32,
  horizon: i32,
): f64 {
  for (let block = blocks; block < ((blocks + 31) & ~31); block++) {
    store<i32>(ledgerA + (block << 2), BARRED);
    store<i32>(ledgerB + (block << 2), BARRED);
  }
  let squares: f64 = 0;
  let shift = 8;
  for (let first = 0; first < min(delay, count); first++) {
    const links = (count - first + delay - 1) / delay;
    const apart = (links >> 1) * delay;
    startRow(topA, room);
    startRow(topB, room);
    let lengthA = 0;
    let lengthB = 0;
    for (
      let i = first - (dimension - 1) * delay, a = topA, b = topB;
      i + apart < count;
      i += delay, a -= delay << 2, b -= delay << 2
    ) {
      const pairA = inline.always(ownPair(i, first));
      const pairB = inline.always(ownPair(i + apart, first + apart));
      lengthA += inline.always(growthOf(pairA));
      lengthB += inline.always(growthOf(pairB));
      const signs = i32x4.splat(SIGNS);
      advanceBlocks(
        a,
        b,
        inline.always(advanceEnds(a, pairA, signs)),
        inline.always(advanceEnds(b, pairB, signs)),
        ledgerA,
        ledgerB,
        pairs,
        signs,
        blocks,
      );
      if (i < 0) continue;
      inline.always(openAll(ledgerA));
      inline.always(openAll(ledgerB));
      let nearA = i;
      let nearB = i + apart;
      for (let n = 0; n < neighbours; n++) {
        const reach = n === 0 ? theiler : max(theiler - 1, 0);
        inline.always(bar(a, ledgerA, nearA, reach));
        inline.always(bar(b, ledgerB, nearB, reach));
        nearA = inline.always(nearestOpen(a, ledgerA, i, lengthA, shift));
        nearB = inline.always(nearestOpen(b, ledgerB, i + apart, lengthB, shift));
        if ((nearA | nearB) < 0) return f64.NaN;
        store<i32>(ledgerA + (n << 2), nearA, CHOSEN);
        store<i32>(ledgerB + (n << 2), nearB, CHOSEN);
      }
      // The margin is tightest when 2ˢ is about √(D / 4m), and the next references' D will be much like this one's.
      shift = max(3, (clz(4 * dimension) - clz(load<i32>(a + (nearA << 2)) + lengthA)) >> 1);
      // In a chain of odd length the first walk ends on the reference that began the second.
      if (i < first + apart) squares += inline.always(squaredError(i, ledgerA + CHOSEN, neighbours, horizon));
      squares += inline.always(squaredError(i + apart, ledgerB + CHOSEN, neighbours, horizon));
    }
  }
  return squares;
}
