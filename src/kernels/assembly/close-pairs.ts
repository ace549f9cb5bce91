// Counts close pairs of delay vectors in the maximum norm, eight diagonals of the distance matrix at a time in 16-bit lanes.
// Every vector pair contains one whole block of half the dimension, so a few probes of a block rule out all pairs that contain it.

function gap(at: usize, apart: usize): v128 {
  return i16x8.abs(i16x8.sub(v128.load(at + apart), v128.load16_splat(at)));
}

function anyBelow(gaps: v128, limit: v128): bool {
  return v128.any_true(i16x8.lt_s(gaps, limit));
}

/** Counts the pairs that start within a block's length before it, given the greatest gaps within the block. */
function countAround(
  block: usize,
  blockBytes: usize,
  inBlock: v128,
  levels: usize,
  apart: usize,
  dimension: i32,
  limit: v128,
  scratch: usize,
  counts: usize,
): void {
  // Running maxima from the block's end forwards, and then from its start backwards, meet in each pair's distance.
  const after = <usize>(dimension << 1) - blockBytes;
  let running = inBlock;
  v128.store(scratch, running);
  for (let offset: usize = 0; offset < after; offset += 2) {
    running = i16x8.max_s(running, inline.always(gap(block + blockBytes + offset, apart)));
    v128.store(scratch + (offset << 3), running, 16);
  }
  running = inBlock;
  for (let before: usize = 0; before < blockBytes && block - before >= levels; before += 2) {
    running = i16x8.max_s(running, inline.always(gap(block - before, apart)));
    if (!anyBelow(running, limit)) return;
    const distances = i16x8.max_s(running, v128.load(scratch + ((after - before) << 3)));
    v128.store(scratch - 16, distances);
    for (let near = i16x8.bitmask(i16x8.lt_s(distances, limit)); near !== 0; near &= near - 1) {
      const slot = counts + ((<usize>load<u16>(scratch - 16 + (ctz(near) << 1))) << 2);
      store<u32>(slot, load<u32>(slot) + 1);
    }
  }
}

/** `levels` is followed by padding that is far from every level. `scratch` has a spare vector before it. */
export function closePairs(
  levels: usize,
  length: i32,
  dimension: i32,
  leastSeparation: i32,
  bound: i32,
  scratch: usize,
  counts: usize,
): void {
  const limit = i16x8.splat(<i16>bound);
  const blockBytes = (<usize>((dimension + 1) >> 1)) << 1;
  const last = blockBytes - 2;
  const third = (last / 6) << 1;
  for (let separation = leastSeparation; separation + dimension <= length; separation += 8) {
    const apart = <usize>(separation << 1);
    const end = levels + <usize>((length - separation) << 1);
    for (let block = levels; block + blockBytes <= end; block += blockBytes) {
      const ends = inline.always(i16x8.max_s(gap(block, apart), gap(block + last, apart)));
      let gaps = inline.always(
        i16x8.max_s(ends, i16x8.max_s(gap(block + third, apart), gap(block + last - third, apart))),
      );
      if (!inline.always(anyBelow(gaps, limit))) continue;
      for (let offset: usize = 2; offset < last; offset += 2)
        gaps = i16x8.max_s(gaps, inline.always(gap(block + offset, apart)));
      if (anyBelow(gaps, limit)) countAround(block, blockBytes, gaps, levels, apart, dimension, limit, scratch, counts);
    }
  }
}
