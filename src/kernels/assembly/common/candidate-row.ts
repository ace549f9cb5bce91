// One reference's row of 32-bit scores, one a candidate, with the least of every block of 32 kept beside it.
// Barring a candidate sets a bit and leaves its score alone, since the next row is derived from this one.

export const BARRED: i32 = i32.MAX_VALUE;

/** For each pattern of four bits, a vector whose maximum with four scores bars those lanes. */
export function fillLaneMasks(masks: usize): void {
  for (let lane = 0; lane < 64; lane++)
    store<i32>(masks + (lane << 2), (lane >> (2 + (lane & 3))) & 1 ? BARRED : i32.MIN_VALUE);
}

export function spreadLeast(lanes: v128): v128 {
  const halves = i32x4.min_s(lanes, i32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return i32x4.min_s(halves, i32x4.shuffle(halves, halves, 1, 0, 3, 2));
}

function openLeast(a: v128, b: v128, masks: usize, bits: u32): v128 {
  return i32x4.min_s(
    i32x4.max_s(a, v128.load(masks + ((bits << 4) & 0xf0))),
    i32x4.max_s(b, v128.load(masks + (bits & 0xf0))),
  );
}

/** The least score in a block, leaving out those whose bit is set, in every lane. */
export function leastOpen(at: usize, masks: usize, bits: u32): v128 {
  const a = inline.always(openLeast(v128.load(at), v128.load(at, 16), masks, bits));
  const b = inline.always(openLeast(v128.load(at, 32), v128.load(at, 48), masks, bits >> 8));
  const c = inline.always(openLeast(v128.load(at, 64), v128.load(at, 80), masks, bits >> 16));
  const d = inline.always(openLeast(v128.load(at, 96), v128.load(at, 112), masks, bits >> 24));
  return inline.always(spreadLeast(i32x4.min_s(i32x4.min_s(a, b), i32x4.min_s(c, d))));
}

/** 32 scores, folded to four. */
export function leastLanes(at: usize): v128 {
  const front = i32x4.min_s(
    i32x4.min_s(v128.load(at), v128.load(at, 16)),
    i32x4.min_s(v128.load(at, 32), v128.load(at, 48)),
  );
  const back = i32x4.min_s(
    i32x4.min_s(v128.load(at, 64), v128.load(at, 80)),
    i32x4.min_s(v128.load(at, 96), v128.load(at, 112)),
  );
  return i32x4.min_s(front, back);
}

function bitsOver(a: v128, b: v128, c: v128, d: v128, limit: v128): i32 {
  const front = i16x8.narrow_i32x4_s(i32x4.gt_s(a, limit), i32x4.gt_s(b, limit));
  const back = i16x8.narrow_i32x4_s(i32x4.gt_s(c, limit), i32x4.gt_s(d, limit));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(front, back));
}

/** A bit for each of 32 scores that is at most `limit`. */
export function bitsWithin(at: usize, limit: v128): u32 {
  const front = inline.always(bitsOver(v128.load(at), v128.load(at, 16), v128.load(at, 32), v128.load(at, 48), limit));
  const back = inline.always(
    bitsOver(v128.load(at, 64), v128.load(at, 80), v128.load(at, 96), v128.load(at, 112), limit),
  );
  return ~(<u32>(front | (back << 16)));
}

/** Multiplies the second of each pair of 16-bit lanes by -1. */
export const SIGNS: i32 = 0xffff0001;

/**
 * Moves four scores one delay on. `pairs` holds the sample that enters each candidate and the one that leaves it, `signed`
 * the same with the second negated, and `own` the reference's two, times -2 and 2. So a score gains `c·(c − 2r)` for the
 * first and loses it for the second.
 */
export function advanced(scores: v128, pairs: v128, signed: v128, own: v128): v128 {
  return i32x4.add(scores, i32x4.dot_i16x8_s(pairs, i16x8.add(signed, own)));
}

/** Advances two rows, which share the work on the candidates, and notes each block's least score. */
export function advanceBlocks(
  rowA: usize,
  rowB: usize,
  ownA: v128,
  ownB: v128,
  minimaA: usize,
  minimaB: usize,
  pairs: usize,
  signs: v128,
  blocks: i32,
): void {
  for (const end = minimaA + (blocks << 2); minimaA < end; minimaA += 4, minimaB += 4) {
    let leastA = i32x4.splat(BARRED);
    let leastB = leastA;
    // Unrolled by hand, so that the offsets are constants.
    for (const next = pairs + 128; pairs < next; pairs += 64, rowA += 64, rowB += 64) {
      const pairs0 = v128.load(pairs);
      const signed0 = i16x8.mul(pairs0, signs);
      const a0 = inline.always(advanced(v128.load(rowA), pairs0, signed0, ownA));
      const b0 = inline.always(advanced(v128.load(rowB), pairs0, signed0, ownB));
      v128.store(rowA, a0);
      v128.store(rowB, b0);
      const pairs1 = v128.load(pairs, 16);
      const signed1 = i16x8.mul(pairs1, signs);
      const a1 = inline.always(advanced(v128.load(rowA, 16), pairs1, signed1, ownA));
      const b1 = inline.always(advanced(v128.load(rowB, 16), pairs1, signed1, ownB));
      v128.store(rowA, a1, 16);
      v128.store(rowB, b1, 16);
      const pairs2 = v128.load(pairs, 32);
      const signed2 = i16x8.mul(pairs2, signs);
      const a2 = inline.always(advanced(v128.load(rowA, 32), pairs2, signed2, ownA));
      const b2 = inline.always(advanced(v128.load(rowB, 32), pairs2, signed2, ownB));
      v128.store(rowA, a2, 32);
      v128.store(rowB, b2, 32);
      const pairs3 = v128.load(pairs, 48);
      const signed3 = i16x8.mul(pairs3, signs);
      const a3 = inline.always(advanced(v128.load(rowA, 48), pairs3, signed3, ownA));
      const b3 = inline.always(advanced(v128.load(rowB, 48), pairs3, signed3, ownB));
      v128.store(rowA, a3, 48);
      v128.store(rowB, b3, 48);
      leastA = i32x4.min_s(leastA, i32x4.min_s(i32x4.min_s(a0, a1), i32x4.min_s(a2, a3)));
      leastB = i32x4.min_s(leastB, i32x4.min_s(i32x4.min_s(b0, b1), i32x4.min_s(b2, b3)));
    }
    const halves = i32x4.min_s(i32x4.shuffle(leastA, leastB, 0, 4, 1, 5), i32x4.shuffle(leastA, leastB, 2, 6, 3, 7));
    const both = i32x4.min_s(halves, i64x2.shuffle(halves, halves, 1, 1));
    v128.store32_lane(minimaA, both, 0);
    v128.store32_lane(minimaB, both, 1);
  }
}
