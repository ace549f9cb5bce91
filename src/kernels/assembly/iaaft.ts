// asc: --importMemory
// The IAAFT loop in single precision. It works in the FFT library's memory and on its unordered spectrum, so nothing is copied.
import { packEntries, positionBits, radixRank, warmRank } from "./common/ranking";

declare function transform(setup: usize, input: usize, output: usize, work: usize, direction: i32): void;

const FORWARD = 0;
const BACKWARD = 1;

let length: i32 = 0;
let setup: usize = 0;
let sorted: usize = 0;
let amplitudes: usize = 0;
let series: usize = 0;
let shaped: usize = 0;
let work: usize = 0;
let ranked: usize = 0;
let counts: usize = 0;

/** The spectrum is groups of four real and four imaginary parts. The first of each holds the two bins without a phase. */
function restoreAmplitudes(): void {
  const nyquist = copysign(load<f32>(amplitudes, 16), load<f32>(shaped, 16));
  const tiny = f32x4.splat(1e-30);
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
}

function arrange(into: usize): void {
  const mask = <u32>((1 << positionBits(length)) - 1);
  for (let at = ranked, end = at + (length << 2), value = sorted; at < end; at += 8, value += 8) {
    store<u32>(into + ((load<u32>(at) & mask) << 2), load<u32>(value));
    store<u32>(into + ((load<u32>(at, 4) & mask) << 2), load<u32>(value, 4));
  }
}

function squaredChange(before: usize, after: usize): f32 {
  let total = f32x4.splat(0);
  for (const end = before + (length << 2); before < end; before += 32, after += 32) {
    const front = f32x4.sub(v128.load(before), v128.load(after));
    const back = f32x4.sub(v128.load(before, 16), v128.load(after, 16));
    total = f32x4.add(total, f32x4.add(f32x4.mul(front, front), f32x4.mul(back, back)));
  }
  total = f32x4.add(total, f32x4.shuffle(total, total, 2, 3, 0, 1));
  return f32x4.extract_lane(total, 0) + f32x4.extract_lane(total, 1);
}

/** `block` has room for five series and two tables of counts. It begins with the sorted values and the amplitudes. */
export function useMemory(samples: i32, plan: usize, block: usize, order: usize): void {
  const bytes = <usize>(samples << 2);
  length = samples;
  setup = plan;
  ranked = order;
  sorted = block;
  amplitudes = block + bytes;
  series = block + 2 * bytes;
  shaped = block + 3 * bytes;
  work = block + 4 * bytes;
  counts = block + 5 * bytes;
}

/** `ranked` holds the position of each rank, at the start and at the end. Gives the number of rounds. */
export function iterate(maxRounds: i32, settledSquares: f32): i32 {
  arrange(series);
  let rounds = 0;
  for (let change = f32.MAX_VALUE; change > settledSquares && rounds < maxRounds; rounds++) {
    transform(setup, series, shaped, work, FORWARD);
    restoreAmplitudes();
    transform(setup, shaped, shaped, work, BACKWARD);
    packEntries(shaped, length);
    if (rounds < 2 || !warmRank(shaped, ranked, length)) radixRank(shaped, ranked, work, counts, length);
    const before = series;
    series = work;
    work = before;
    arrange(series);
    change = squaredChange(before, series);
  }
  const mask = i32x4.splat((1 << positionBits(length)) - 1);
  for (let at = ranked, end = at + (length << 2); at < end; at += 16) v128.store(at, v128.and(v128.load(at), mask));
  return rounds;
}
