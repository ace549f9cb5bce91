import type { Random } from "../model/ensemble.js";

/** The finaliser of MurmurHash3: every input bit reaches every output bit. */
function mix(word: number): number {
  let h = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return h ^ (h >>> 16);
}

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

const bits = new DataView(new ArrayBuffer(8));

/** Four 32-bit words that depend on every value and on their order. Zero and minus zero are one value. */
export function hashOf(values: ArrayLike<number>): number[] {
  let a = 0x243f6a88;
  let b = 0x13198a2e;
  for (let i = 0; i < values.length; i++) {
    bits.setFloat64(0, values[i] + 0, true);
    a = (mix(a ^ bits.getInt32(0, true)) + b + 0x9e3779b9) | 0;
    b = (mix(b ^ bits.getInt32(4, true)) + a) | 0;
  }
  return [mix(a), mix(b), mix(a + b + 1), mix(a - b + 2)];
}

function nextWord(state: Int32Array): number {
  const first = state[0];
  const second = state[1];
  const third = state[2] ^ first;
  const fourth = state[3] ^ second;
  state[0] = first ^ fourth;
  state[1] = second ^ third;
  state[2] = third ^ (second << 9);
  state[3] = rotate(fourth, 11);
  return Math.imul(rotate(Math.imul(second, 5), 7), 9) >>> 0;
}

/** A xoshiro128** stream (Blackman and Vigna 2021). Different keys give independent streams. */
export function randomStream(...keys: number[]): Random {
  const state = new Int32Array(hashOf(keys));
  const uniform = (): number => nextWord(state) / 4294967296;
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

/** Fisher–Yates, in place. */
export function shuffleInPlace<Values extends { [index: number]: number; length: number }>(
  values: Values,
  random: Random,
): Values {
  for (let i = values.length - 1; i > 0; i--) {
    const j = Math.floor(random.uniform() * (i + 1));
    const held = values[i];
    values[i] = values[j];
    values[j] = held;
  }
  return values;
}
