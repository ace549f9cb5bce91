// Gives a series wanted Fourier amplitudes, up to a factor. The FFT library's unordered spectrum is groups of four real
// and four imaginary parts; its complex series are interleaved.

declare function transform(setup: usize, input: usize, output: usize, work: usize, direction: i32): void;

const FORWARD = 0;
const BACKWARD = 1;
const TINY: f32 = 1e-30;

/** For a length that the library takes. The first real and imaginary parts hold the two bins that have no phase. */
export function shapeDirectly(
  setup: usize,
  series: usize,
  amplitudes: usize,
  shaped: usize,
  work: usize,
  length: i32,
): void {
  transform(setup, series, shaped, work, FORWARD);
  const nyquist = copysign(load<f32>(amplitudes, 16), load<f32>(shaped, 16));
  const tiny = f32x4.splat(TINY);
  for (let at = shaped, end = at + (length << 2), target = amplitudes; at < end; at += 32, target += 32) {
    const real = v128.load(at);
    const imaginary = v128.load(at, 16);
    const size = f32x4.sqrt(f32x4.add(f32x4.add(f32x4.mul(real, real), f32x4.mul(imaginary, imaginary)), tiny));
    const gain = f32x4.div(v128.load(target), size);
    v128.store(at, f32x4.mul(real, gain));
    v128.store(at, f32x4.mul(imaginary, gain), 16);
  }
  store<f32>(shaped, 0);
  store<f32>(shaped, nyquist, 16);
  transform(setup, shaped, shaped, work, BACKWARD);
}

/** Convolves the first `length` numbers at `block` with the chirp. */
function convolve(setup: usize, block: usize, bytes: usize, length: i32): void {
  memory.fill(block + (length << 3), 0, bytes - (length << 3));
  transform(setup, block, block, block + bytes, FORWARD);
  for (let at = block, response = block + 2 * bytes; at < block + bytes; at += 32, response += 32) {
    const real = v128.load(at);
    const imaginary = v128.load(at, 16);
    v128.store(at, f32x4.sub(f32x4.mul(real, v128.load(response)), f32x4.mul(imaginary, v128.load(response, 16))));
    v128.store(at, f32x4.add(f32x4.mul(real, v128.load(response, 16)), f32x4.mul(imaginary, v128.load(response))), 16);
  }
  transform(setup, block, block, block + bytes, BACKWARD);
}

/**
 * For any length, by convolutions with a chirp (Bluestein 1970). `block` is four regions of `bytes`:
 * two to work in, the chirp's spectrum, and the chirp.
 */
export function shapeByChirp(
  setup: usize,
  series: usize,
  amplitudes: usize,
  shaped: usize,
  block: usize,
  bytes: usize,
  length: i32,
): void {
  const chirp = block + 3 * bytes;
  for (let k = 0; k < length; k++) {
    const value = load<f32>(series + (k << 2));
    store<f32>(block + (k << 3), value * load<f32>(chirp + (k << 3)));
    store<f32>(block + (k << 3), -value * load<f32>(chirp + (k << 3), 4), 4);
  }
  convolve(setup, block, bytes, length);
  // The inverse is the transform of the conjugate, and the chirps between the two cancel.
  for (let k = 0; k < length; k++) {
    const real = load<f32>(block + (k << 3));
    const imaginary = load<f32>(block + (k << 3), 4);
    const gain = load<f32>(amplitudes + (k << 2)) / sqrt(real * real + imaginary * imaginary + TINY);
    store<f32>(block + (k << 3), real * gain);
    store<f32>(block + (k << 3), -imaginary * gain, 4);
  }
  convolve(setup, block, bytes, length);
  for (let k = 0; k < length; k++) {
    const real = load<f32>(block + (k << 3)) * load<f32>(chirp + (k << 3));
    store<f32>(shaped + (k << 2), real + load<f32>(block + (k << 3), 4) * load<f32>(chirp + (k << 3), 4));
  }
  // Ranking reads whole vectors, and zero lies within a centred series' range.
  memory.fill(shaped + (length << 2), 0, (-length & 7) << 2);
}
