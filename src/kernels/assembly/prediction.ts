// Exact nearest-neighbour prediction. A candidate's score is its squared distance from the reference, less the reference's
// squared length. With samples rounded to 14 bits, scores are whole numbers, so a reference's row of them follows without
// error from the row one delay earlier, at a cost that does not depend on the dimension.
// Where rounding could have changed which candidate is nearest, the doubles decide.
import { advanceBlocks, advanced, BARRED, SIGNS } from "./common/candidate-row";
import { blocks, count, delay, dimension, lead, level, pairs, squaredError } from "./common/delay-vectors";
import { bar, CHOSEN, nearestOpen, openAll } from "./common/nearest";

export { embed, useMemory } from "./common/delay-vectors";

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
