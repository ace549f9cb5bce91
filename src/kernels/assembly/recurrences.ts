// One diagonal of the recurrence plot at a time, as bits. Doubles are compared, so the counts are exact.

/** A load at any bit gives this many whole ones. */
const STRIDE = 56;
const STRIDE_MASK: u64 = ((<u64>1) << 56) - 1;

function close2(at: usize, apart: usize, radius: v128): v128 {
  return f64x2.lt(f64x2.abs(f64x2.sub(v128.load(at), v128.load(at + apart))), radius);
}

function close8(at: usize, apart: usize, radius: v128): v128 {
  const front = inline.always(f32x4.shuffle(close2(at, apart, radius), close2(at + 16, apart, radius), 0, 2, 4, 6));
  const back = inline.always(f32x4.shuffle(close2(at + 32, apart, radius), close2(at + 48, apart, radius), 0, 2, 4, 6));
  return i16x8.narrow_i32x4_s(front, back);
}

function bitsAt(bits: usize, position: i32): u64 {
  return load<u64>(bits + (position >> 3)) >> <u64>(position & 7);
}

/** `x` is followed by 16 NaN. `close` and `recurring` have room for a bit a sample, and 32 bytes more. */
export function recurrenceRuns(
  x: usize,
  length: i32,
  dimension: i32,
  delay: i32,
  radius: f64,
  theiler: i32,
  close: usize,
  recurring: usize,
  runs: usize,
  longestRun: i32,
): void {
  const reach = (dimension - 1) * delay;
  const limit = f64x2.splat(radius);
  for (let separation = theiler + 1; separation + reach < length; separation++) {
    const apart = <usize>(separation << 3);
    let out = close;
    for (let at = x, end = x + ((length - separation) << 3); at < end; at += 128, out += 2) {
      const both = inline.always(i8x16.narrow_i16x8_s(close8(at, apart, limit), close8(at + 64, apart, limit)));
      store<u16>(out, i8x16.bitmask(both));
    }
    v128.store(out, i32x4.splat(0));
    const pairs = length - separation - reach;
    out = recurring;
    for (let first = 0; first < pairs; first += STRIDE, out += STRIDE >> 3) {
      let bits = STRIDE_MASK;
      for (let lag = 0; lag <= reach; lag += delay) bits &= inline.always(bitsAt(close, first + lag));
      store<u64>(out, bits);
    }
    v128.store(out, i32x4.splat(0));
    for (let first = 0; first < pairs; first += STRIDE) {
      let bits = STRIDE_MASK;
      for (let run = 0; run < longestRun && bits !== 0; run++) {
        bits &= inline.always(bitsAt(recurring, first + run));
        store<u32>(runs + (run << 2), load<u32>(runs + (run << 2)) + <u32>popcnt(bits));
      }
    }
  }
}
