// Picks neighbours from a row of scores, one after another.
import { BARRED, bitsWithin, leastLanes, leastOpen, spreadLeast } from "./candidate-row";
import { blocks, dimension, exactDistance, masks } from "./delay-vectors";

// Beside each row lies a ledger: each block's least score, then its barred bits, then the neighbours chosen so far.
// The parts are not a multiple of 4096 bytes apart, which would make the processor confuse their loads and stores.
const BARS = 10240;
export const CHOSEN = 19456;

export function openAll(ledger: usize): void {
  for (let at = ledger, end = at + (blocks << 2); at < end; at += 16) v128.store(at, i32x4.splat(0), BARS);
}

/** The lowest `size` bits, for any `size`. */
function lowBits(size: i32): u32 {
  return <u32>(((<u64>1) << (<u64>min(max(size, 0), 32))) - 1);
}

/** Bars the candidates within `reach` of `centre`. It always visits as many blocks, which spares a mispredicted branch. */
export function bar(row: usize, ledger: usize, centre: i32, reach: i32): void {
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
export function nearestOpen(row: usize, ledger: usize, i: i32, squaredLength: i32, shift: i32): i32 {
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
