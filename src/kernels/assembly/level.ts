// Levelling in double precision. A Gaussian is two narrower ones in turn, and between them the series is so smooth
// that one value in `step` carries all of it. So the cost of a sample does not grow with the width.

function meanOf(x: usize, length: i32): f64 {
  let total = f64x2.splat(0);
  let at = x;
  for (const end = x + ((length & ~1) << 3); at < end; at += 16) total = f64x2.add(total, v128.load(at));
  const rest = length & 1 ? load<f64>(at) : 0;
  return (f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1) + rest) / <f64>length;
}

/** Mirrors `pad` values at each end, again and again where the series is shorter than that. */
function mirror(x: usize, length: i32, pad: i32): void {
  const end = x + (length << 3);
  for (let offset = 0; offset < pad << 3; offset += 8) {
    store<f64>(x - 8 - offset, load<f64>(x + offset));
    store<f64>(end + offset, load<f64>(end - 8 - offset));
  }
}

/** `bytes` is a multiple of 32, here and below. */
function weightedSum(x: usize, weights: usize, bytes: usize): v128 {
  let front = f64x2.splat(0);
  let back = front;
  for (const end = x + bytes; x < end; x += 32, weights += 32) {
    front = f64x2.add(front, f64x2.mul(v128.load(x), v128.load(weights)));
    back = f64x2.add(back, f64x2.mul(v128.load(x, 16), v128.load(weights, 16)));
  }
  front = f64x2.add(front, back);
  return f64x2.add(front, f64x2.shuffle(front, front, 1, 0));
}

function addWeights(into: usize, weights: usize, bytes: usize, factor: v128): void {
  for (const end = into + bytes; into < end; into += 32, weights += 32) {
    v128.store(into, f64x2.add(v128.load(into), f64x2.mul(factor, v128.load(weights))));
    v128.store(into, f64x2.add(v128.load(into, 16), f64x2.mul(factor, v128.load(weights, 16))), 16);
  }
}

/** Levels `x` in place. `squares` and `power` have room for `taps` values on either side; `taps` is a multiple of 4. */
export function level(
  x: usize,
  length: i32,
  squares: usize,
  power: usize,
  weights: usize,
  taps: i32,
  step: i32,
  silence: f64,
): void {
  const bytes = length << 3;
  const centre = f64x2.splat(meanOf(x, length));
  for (let at = 0; at < bytes; at += 16) {
    const deviation = f64x2.sub(v128.load(x + at), centre);
    v128.store(x + at, deviation);
    v128.store(squares + at, f64x2.mul(deviation, deviation));
  }
  const floor = f64x2.splat(silence * meanOf(squares, length) + f64.MIN_VALUE);
  mirror(squares, length, taps);
  memory.fill(power - (taps << 3), 0, (length + 2 * taps) << 3);
  const weight = f64x2.splat(<f64>step);
  for (let from = -taps << 3; from < bytes; from += step << 3) {
    const coarse = inline.always(weightedSum(squares + from, weights, taps << 3));
    inline.always(addWeights(power + from, weights, taps << 3, f64x2.mul(coarse, weight)));
  }
  for (let at = 0; at < bytes; at += 16)
    v128.store(x + at, f64x2.div(v128.load(x + at), f64x2.sqrt(f64x2.add(v128.load(power + at), floor))));
}
