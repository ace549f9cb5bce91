// asc: --importMemory
// The IAAFT loop at any length. Each Fourier transform is a convolution with a chirp (Bluestein 1970), of a length
// that the FFT library takes. A complex series is two rows: its real parts, and then its imaginary parts.
import { packEntries, positionBits, radixRank } from "./common/ranking";

declare function transform(setup: usize, input: usize, output: usize, work: usize, direction: i32): void;

const FORWARD = 0;
const BACKWARD = 1;

let length: i32 = 0;
let setup: usize = 0;
let row: usize = 0;
let sorted: usize = 0;
let amplitudes: usize = 0;
let chirp: usize = 0;
let response: usize = 0;
let signal: usize = 0;
let series: usize = 0;
let work: usize = 0;
let ranked: usize = 0;
let counts: usize = 0;

function transformRows(rows: usize, direction: i32): void {
  transform(setup, rows, rows, work, direction);
  transform(setup, rows + row, rows + row, work, direction);
}

/** a·b + sign·c·d, lane by lane. */
function products(a: v128, b: v128, sign: f32, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.mul(f32x4.splat(sign), f32x4.mul(c, d)));
}

/** Multiplies the two spectra at one place of each row, for four bins: real parts, then imaginary parts. */
function multiplyBins(at: usize, by: usize, apart: usize): void {
  const uRe = v128.load(at);
  const uIm = v128.load(at, 16);
  const vRe = v128.load(at + apart);
  const vIm = v128.load(at + apart, 16);
  const pRe = v128.load(by);
  const pIm = v128.load(by, 16);
  const qRe = v128.load(by + apart);
  const qIm = v128.load(by + apart, 16);
  // (u + iv)(p + iq) = (up − vq) + i(uq + vp), where u, v, p and q are themselves complex.
  v128.store(at, inline.always(f32x4.sub(products(uRe, pRe, -1, uIm, pIm), products(vRe, qRe, -1, vIm, qIm))));
  v128.store(at, inline.always(f32x4.sub(products(uRe, pIm, 1, uIm, pRe), products(vRe, qIm, 1, vIm, qRe))), 16);
  v128.store(at + apart, inline.always(f32x4.add(products(uRe, qRe, -1, uIm, qIm), products(vRe, pRe, -1, vIm, pIm))));
  v128.store(
    at + apart,
    inline.always(f32x4.add(products(uRe, qIm, 1, uIm, qRe), products(vRe, pIm, 1, vIm, pRe))),
    16,
  );
}

/** For a bin without a phase, whose values in the two rows were `u` and `v`. */
function multiplyRealBin(offset: usize, u: f32, v: f32): void {
  const p = load<f32>(response + offset);
  const q = load<f32>(response + row + offset);
  store<f32>(signal + offset, u * p - v * q);
  store<f32>(signal + row + offset, u * q + v * p);
}

/** Convolves the signal with the conjugate chirp. The first lanes of a spectrum hold its two bins without a phase. */
function convolve(): void {
  transformRows(signal, FORWARD);
  const uZero = load<f32>(signal);
  const vZero = load<f32>(signal + row);
  const uNyquist = load<f32>(signal, 16);
  const vNyquist = load<f32>(signal + row, 16);
  for (let at: usize = 0; at < row; at += 32) inline.always(multiplyBins(signal + at, response + at, row));
  multiplyRealBin(0, uZero, vZero);
  multiplyRealBin(16, uNyquist, vNyquist);
  transformRows(signal, BACKWARD);
}

/** The chirp between the transform and its inverse cancels, since only amplitudes change. Rows are zero past their data. */
function restoreAmplitudes(): void {
  for (let at: usize = 0; at < row; at += 16) {
    v128.store(signal + at, f32x4.mul(v128.load(series + at), v128.load(chirp + at)));
    v128.store(signal + row + at, f32x4.mul(v128.load(series + at), v128.load(chirp + row + at)));
  }
  convolve();
  for (let at: usize = 0; at < row; at += 16) {
    const real = v128.load(signal + at);
    const imaginary = v128.load(signal + row + at);
    const size = f32x4.sqrt(
      f32x4.add(inline.always(products(real, real, 1, imaginary, imaginary)), f32x4.splat(1e-30)),
    );
    const gain = f32x4.div(v128.load(amplitudes + at), size);
    v128.store(signal + at, f32x4.mul(real, gain));
    v128.store(signal + row + at, f32x4.neg(f32x4.mul(imaginary, gain)));
  }
  convolve();
  for (let at: usize = 0; at < <usize>(length << 2); at += 16) {
    const real = v128.load(signal + at);
    const imaginary = v128.load(signal + row + at);
    v128.store(
      signal + at,
      inline.always(products(real, v128.load(chirp + at), -1, imaginary, v128.load(chirp + row + at))),
    );
  }
  // Ranking reads eight samples at a time, and those past the end must not widen the range.
  for (let i = length; i < length + 8; i++) store<f32>(signal + (i << 2), load<f32>(signal));
}

/** Writes the sorted values to the positions of their ranks, and gives the sum of the squared changes. */
function arrange(): f32 {
  const mask = <u32>((1 << positionBits(length)) - 1);
  let squares: f32 = 0;
  for (let at: usize = 0; at < <usize>(length << 2); at += 4) {
    const position = load<u32>(ranked + at) & mask;
    const change = load<f32>(sorted + at) - load<f32>(series + (position << 2));
    squares += change * change;
    store<f32>(series + (position << 2), load<f32>(sorted + at));
    store<u32>(ranked + at, position);
  }
  return squares;
}

/**
 * `block` is ten rows and two tables of counts, zero but for the first six rows: the sorted values, the amplitudes of
 * the lower half of the spectrum, the chirp, and its conjugate wrapped around the row.
 */
export function useMemory(samples: i32, plan: usize, block: usize, rowBytes: usize, order: usize): void {
  length = samples;
  setup = plan;
  row = rowBytes;
  ranked = order;
  sorted = block;
  amplitudes = block + row;
  chirp = block + 2 * row;
  response = block + 4 * row;
  signal = block + 6 * row;
  series = block + 8 * row;
  work = block + 9 * row;
  counts = block + 10 * row;
  transformRows(response, FORWARD);
}

/** `ranked` holds the position of each rank, at the start and at the end. Gives the number of rounds. */
export function iterate(maxRounds: i32, settledSquares: f32): i32 {
  arrange();
  let rounds = 0;
  for (let change = f32.MAX_VALUE; change > settledSquares && rounds < maxRounds; rounds++) {
    restoreAmplitudes();
    packEntries(signal, length);
    radixRank(signal, ranked, work, counts, length);
    change = arrange();
  }
  return rounds;
}
