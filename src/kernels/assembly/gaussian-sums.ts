// Bins the squared Euclidean distances of all pairs in consecutive dimensions, one separation in time after another.
// A bin is the leading bits of a float, so bins widen in proportion to the distance and cost no logarithm.

function increment(counter: usize): void {
  store<u32>(counter, load<u32>(counter) + 1);
}

function fillSquares(samples: usize, apart: usize, squares: usize, sums: usize, count: i32, floor: f32): void {
  for (let at: usize = 0; at < <usize>(count << 2); at += 16) {
    const gaps = f32x4.sub(v128.load(samples + at), v128.load(samples + at + apart));
    v128.store(squares + at, f32x4.mul(gaps, gaps));
    v128.store(sums + at, f32x4.splat(floor));
  }
}

/** Adds one coordinate to the sums, and writes the address of each sum's counter. */
function addCoordinate(
  squares: usize,
  sums: usize,
  counters: usize,
  count: i32,
  floor: f32,
  droppedBits: i32,
  lastBin: i32,
  row: usize,
): void {
  // Half a bin below the floor, so that each bin is centred on a float with no further bits.
  const origin = i32x4.splat(reinterpret<i32>(floor) - (1 << (droppedBits - 1)));
  const last = i32x4.splat(lastBin);
  const base = i32x4.splat(<i32>row);
  for (let at: usize = 0; at < <usize>(count << 2); at += 16) {
    const sum = f32x4.add(v128.load(sums + at), v128.load(squares + at));
    v128.store(sums + at, sum);
    const bins = i32x4.min_u(i32x4.shr_u(i32x4.sub(sum, origin), droppedBits), last);
    v128.store(counters + at, i32x4.add(base, i32x4.shl(bins, 2)));
  }
}

function tally(counters: usize, count: i32): void {
  let at = counters;
  for (const end = counters + ((count & ~3) << 2); at < end; at += 16) {
    inline.always(increment(load<u32>(at)));
    inline.always(increment(load<u32>(at, 4)));
    inline.always(increment(load<u32>(at, 8)));
    inline.always(increment(load<u32>(at, 12)));
  }
  for (const end = counters + (count << 2); at < end; at += 4) increment(load<u32>(at));
}

/** `scratch` is three rows of `rowBytes`. They and `samples` have a vector to spare. `counts` is zeroed. */
export function binSquares(
  samples: usize,
  length: i32,
  minDimension: i32,
  maxDimension: i32,
  delay: i32,
  theiler: i32,
  floor: f32,
  droppedBits: i32,
  scratch: usize,
  rowBytes: usize,
  counts: usize,
  binCount: i32,
): void {
  const sums = scratch + rowBytes;
  const counters = sums + rowBytes;
  for (let separation = theiler + 1; separation < length; separation++) {
    fillSquares(samples, separation << 2, scratch, sums, length - separation, floor);
    for (
      let dimension = 1, lag = 0;
      dimension <= maxDimension && separation + lag < length;
      dimension++, lag += delay
    ) {
      const count = length - separation - lag;
      const row = counts + (((dimension - minDimension) * binCount) << 2);
      addCoordinate(scratch + (lag << 2), sums, counters, count, floor, droppedBits, binCount - 1, row);
      if (dimension >= minDimension) tally(counters, count);
    }
  }
}

/** The sum of each count times its weight, over a multiple of four bins. */
export function weigh(counts: usize, weights: usize, binCount: i32): f64 {
  let front = f64x2.splat(0);
  let back = front;
  for (const end = counts + (binCount << 2); counts < end; counts += 16, weights += 32) {
    front = f64x2.add(front, f64x2.mul(f64x2.convert_low_i32x4_s(v128.load64_zero(counts)), v128.load(weights)));
    back = f64x2.add(back, f64x2.mul(f64x2.convert_low_i32x4_s(v128.load64_zero(counts, 8)), v128.load(weights, 16)));
  }
  const both = f64x2.add(front, back);
  return f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
}
