// asc: --importMemory
// The IAAFT loop in single precision. It works in the FFT library's memory and on its unordered spectrum, so nothing is copied.
// An entry is a sample's sort key in the high word and its position in the low one.

declare function transform(setup: usize, input: usize, output: usize, work: usize, direction: i32): void;

const FORWARD = 0;
const BACKWARD = 1;
const RADIX_BITS = 11;
const RADIX_MASK = (1 << RADIX_BITS) - 1;
/** Of one table of 32-bit counts. */
const RADIX_BYTES = 4 << RADIX_BITS;

let length: i32 = 0;
let setup: usize = 0;
let sorted: usize = 0;
let amplitudes: usize = 0;
let series: usize = 0;
let shaped: usize = 0;
let work: usize = 0;
let entries: usize = 0;
let spare: usize = 0;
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

/** Rewrites floats as unsigned integers in the same order. */
function makeKeys(): void {
  const sign = i32x4.splat(0x80000000);
  for (let at = shaped, end = at + (length << 2); at < end; at += 16) {
    const bits = v128.load(at);
    v128.store(at, v128.xor(bits, v128.or(i32x4.shr_s(bits, 31), sign)));
  }
}

function increment(at: usize): u32 {
  const before = load<u32>(at);
  store<u32>(at, before + 1);
  return before;
}

function distribute(from: usize, to: usize, table: usize, shift: u64): void {
  for (let at = from, end = from + (length << 3); at < end; at += 8) {
    const entry = load<u64>(at);
    store<u64>(to + (inline.always(increment(table + ((<u32>(entry >> shift) & RADIX_MASK) << 2))) << 3), entry);
  }
}

function radixRank(): void {
  memory.fill(counts, 0, 3 * RADIX_BYTES);
  const table = counts;
  for (let position = 0, n = length, keys = shaped, out = spare; position < n; position++) {
    const key = load<u32>(keys + (position << 2));
    store<u64>(out + (position << 3), ((<u64>key) << 32) | <u64>position);
    inline.always(increment(table + ((key & RADIX_MASK) << 2)));
    inline.always(increment(table + RADIX_BYTES + (((key >> RADIX_BITS) & RADIX_MASK) << 2)));
    inline.always(increment(table + 2 * RADIX_BYTES + ((key >> (2 * RADIX_BITS)) << 2)));
  }
  for (let digit = 0; digit < 3; digit++) {
    let total: u32 = 0;
    for (let at = table + digit * RADIX_BYTES, end = at + RADIX_BYTES; at < end; at += 4) {
      const here = load<u32>(at);
      store<u32>(at, total);
      total += here;
    }
  }
  distribute(spare, entries, table, 32);
  distribute(entries, spare, table + RADIX_BYTES, 32 + RADIX_BITS);
  distribute(spare, entries, table + 2 * RADIX_BYTES, 32 + 2 * RADIX_BITS);
}

/** Ranks by insertion, starting from the last ranking. Gives the number of moves, or -1 once they run far ahead of the samples. */
function warmRank(): i32 {
  const keys = shaped;
  let moves = 0;
  let greatest: u64 = 0;
  for (let first = entries, at = first, end = at + (length << 3); at < end; at += 8) {
    const position = load<u32>(at);
    const entry = ((<u64>load<u32>(keys + (position << 2))) << 32) | <u64>position;
    if (entry > greatest) {
      greatest = entry;
      store<u64>(at, entry);
      continue;
    }
    let place = at;
    for (; place > first && load<u64>(place - 8) > entry; place -= 8) store<u64>(place, load<u64>(place - 8));
    store<u64>(place, entry);
    moves += <i32>((at - place) >> 3);
    if (moves > 256 + <i32>((at - first) >> 1)) return -1;
  }
  return moves;
}

function arrange(): void {
  for (let at = entries, end = at + (length << 3), value = sorted, out = series; at < end; at += 8, value += 4) {
    store<u32>(out + (load<u32>(at) << 2), load<u32>(value));
  }
}

/** `block` has room for `9 * samples` floats and three tables of counts. It begins with the sorted values and the amplitudes. */
export function useMemory(samples: i32, plan: usize, block: usize): void {
  const bytes = <usize>(samples << 2);
  length = samples;
  setup = plan;
  sorted = block;
  amplitudes = block + bytes;
  series = block + 2 * bytes;
  shaped = block + 3 * bytes;
  work = block + 4 * bytes;
  entries = block + 5 * bytes;
  spare = block + 7 * bytes;
  counts = block + 9 * bytes;
}

/** `order` holds the position of each rank, at the start and at the end. Gives the number of rounds. */
export function iterate(order: usize, maxRounds: i32): i32 {
  for (let rank = 0; rank < length; rank++) store<u32>(entries + (rank << 3), load<u32>(order + (rank << 2)));
  let rounds = 0;
  for (let moves = -1; moves !== 0 && rounds < maxRounds; rounds++) {
    arrange();
    transform(setup, series, shaped, work, FORWARD);
    restoreAmplitudes();
    transform(setup, shaped, shaped, work, BACKWARD);
    makeKeys();
    moves = warmRank();
    if (moves < 0) radixRank();
  }
  for (let rank = 0; rank < length; rank++) store<u32>(order + (rank << 2), load<u32>(entries + (rank << 3)));
  return rounds;
}
