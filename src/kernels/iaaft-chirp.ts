import { isFastLength } from "../signal/lengths.js";
import { binary } from "./generated/iaaft-chirp.js";
import { type IaaftLoop, iaaftLoopPlain } from "./iaaft-plain.js";
import { type Pffft, pffft } from "./pffft.js";
import { lazyKernel } from "./wasm.js";

const load = lazyKernel<{
  useMemory(length: number, plan: number, block: number, rowBytes: number, order: number): void;
  iterate(maxRounds: number, settledSquares: number): number;
}>(binary, () => {
  const { memory, transform } = pffft() as Pffft;
  return { env: { memory }, "iaaft-chirp": { transform } };
});

const ROWS = 10;
const COUNT_TABLE_FLOATS = 2 * 2048;

/** The kernel's memory as it starts, in rows of `size`. Only ranks matter, so all is scaled to suit single precision. */
function blockFor(sorted: Float64Array, amplitudes: Float64Array, range: number, size: number): Float32Array {
  const { length } = sorted;
  const block = new Float32Array(ROWS * size + COUNT_TABLE_FLOATS);
  for (let i = 0; i < length; i++) {
    const angle = (Math.PI * ((i * i) % (2 * length))) / length;
    block[i] = sorted[i] / range;
    // Each bin below the Nyquist frequency stands for its mirror image too.
    if (i > 0 && 2 * i <= length) block[size + i] = ((2 * i < length ? 2 : 1) * amplitudes[i]) / range;
    block[2 * size + i] = Math.cos(angle);
    block[3 * size + i] = -Math.sin(angle);
    for (const place of [i, (size - i) % size]) {
      block[4 * size + place] = Math.cos(angle) / size;
      block[5 * size + place] = Math.sin(angle) / size;
    }
  }
  return block;
}

/** What the kernel has in the FFT library's memory, and for which series. */
let held: { block: Float32Array; plan: number; address: number } | undefined;

/** The twin of {@link iaaftLoopPlain} at any length, for values with zero mean. */
export function iaaftLoopChirp(sorted: Float64Array, amplitudes: Float64Array): IaaftLoop {
  const { length } = sorted;
  const fft = pffft();
  const kernel = fft && load();
  const range = sorted[length - 1] - sorted[0];
  if (!fft || !kernel || !(range > 0)) return iaaftLoopPlain(sorted, amplitudes);
  let size = 2 * length;
  while (!isFastLength(size)) size++;
  const block = blockFor(sorted, amplitudes, range, size);

  return (start, { maxRounds, settledSquares }) => {
    if (held?.block !== block) {
      if (held) {
        fft.freePlan(held.plan);
        fft.free(held.address);
      }
      held = { block, plan: fft.plan(size), address: fft.allocate(block.byteLength + 4 * length) };
      new Float32Array(fft.memory.buffer, held.address, block.length).set(block);
      kernel.useMemory(length, held.plan, held.address, 4 * size, held.address + block.byteLength);
    }
    const order = new Uint32Array(fft.memory.buffer, held.address + block.byteLength, length);
    order.set(start);
    const rounds = kernel.iterate(maxRounds, settledSquares / range ** 2);
    return { order: order.slice(), rounds };
  };
}
