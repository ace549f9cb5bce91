// asc: --importMemory
// The bivariate IAAFT loop in single precision, in the FFT library's memory. `block` holds, for each channel, its sorted
// values, its spectrum, its order, its series and its surrogate's spectrum; then room to work in, and the count tables.
import { packEntries, positionBits, radixRank, warmRank } from "./common/ranking";

declare function transform(setup: usize, input: usize, output: usize, work: usize, direction: i32): void;

const FORWARD = 0;
const BACKWARD = 1;
const TINY: f32 = 1e-30;

function sizeOf(real: v128, imaginary: v128): v128 {
  return f32x4.sqrt(f32x4.add(f32x4.add(f32x4.mul(real, real), f32x4.mul(imaginary, imaginary)), f32x4.splat(TINY)));
}

/** Gives both spectra the data's, turned by one common angle at each frequency. */
function turn(block: usize, bytes: usize): void {
  const first = block + bytes;
  const second = block + 6 * bytes;
  const own = 3 * bytes;
  // The first imaginary part holds the Nyquist bin, of which only the sign is free.
  const agreement =
    copysign<f32>(1, load<f32>(first, 16) * load<f32>(first + own, 16)) +
    copysign<f32>(1, load<f32>(second, 16) * load<f32>(second + own, 16));
  for (let offset: usize = 0; offset < bytes; offset += 32) {
    let cosine = f32x4.splat(0);
    let sine = cosine;
    for (let data = first + offset; data <= second + offset; data += 5 * bytes) {
      const real = f32x4.add(
        f32x4.mul(v128.load(data + own), v128.load(data)),
        f32x4.mul(v128.load(data + own, 16), v128.load(data, 16)),
      );
      const imaginary = f32x4.sub(
        f32x4.mul(v128.load(data + own, 16), v128.load(data)),
        f32x4.mul(v128.load(data + own), v128.load(data, 16)),
      );
      const size = inline.always(sizeOf(real, imaginary));
      cosine = f32x4.add(cosine, f32x4.div(real, size));
      sine = f32x4.add(sine, f32x4.div(imaginary, size));
    }
    const size = inline.always(sizeOf(cosine, sine));
    cosine = f32x4.div(cosine, size);
    sine = f32x4.div(sine, size);
    for (let data = first + offset; data <= second + offset; data += 5 * bytes) {
      v128.store(data + own, f32x4.sub(f32x4.mul(v128.load(data), cosine), f32x4.mul(v128.load(data, 16), sine)));
      v128.store(data + own, f32x4.add(f32x4.mul(v128.load(data), sine), f32x4.mul(v128.load(data, 16), cosine)), 16);
    }
  }
  for (let data = first; data <= second; data += 5 * bytes) {
    store<f32>(data + own, 0);
    store<f32>(data + own, agreement < 0 ? -load<f32>(data, 16) : load<f32>(data, 16), 16);
  }
}

/** Writes a channel's values to the positions of their ranks, and gives the summed squares of the changes. */
function arrange(channel: usize, bytes: usize, mask: u32): f32 {
  let squares: f32 = 0;
  for (let value = channel; value < channel + bytes; value += 4) {
    const place = channel + 3 * bytes + ((load<u32>(value + 2 * bytes) & mask) << 2);
    const change = load<f32>(place) - load<f32>(value);
    squares += change * change;
    store<f32>(place, load<f32>(value));
  }
  return squares;
}

/** Each order holds the position of each rank, at the start and at the end. */
export function iterate(setup: usize, block: usize, length: i32, maxRounds: i32, settledSquares: f32): void {
  const bytes = <usize>(length << 2);
  const work = block + 10 * bytes;
  const counts = work + bytes;
  const mask = <u32>((1 << positionBits(length)) - 1);
  for (let channel = block; channel < work; channel += 5 * bytes) arrange(channel, bytes, mask);
  for (let rounds = 0, change = f32.MAX_VALUE; change > settledSquares && rounds < maxRounds; rounds++) {
    for (let channel = block; channel < work; channel += 5 * bytes)
      transform(setup, channel + 3 * bytes, channel + 4 * bytes, work, FORWARD);
    turn(block, bytes);
    change = 0;
    for (let channel = block; channel < work; channel += 5 * bytes) {
      const shaped = channel + 4 * bytes;
      const ranked = channel + 2 * bytes;
      transform(setup, shaped, shaped, work, BACKWARD);
      packEntries(shaped, length);
      if (rounds < 2 || !warmRank(shaped, ranked, length)) radixRank(shaped, ranked, work, counts, length);
      change += arrange(channel, bytes, mask);
    }
  }
  for (let channel = block; channel < work; channel += 5 * bytes)
    for (let at = channel + 2 * bytes; at < channel + 3 * bytes; at += 4) store<u32>(at, load<u32>(at) & mask);
}
