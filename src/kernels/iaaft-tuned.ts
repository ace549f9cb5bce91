import { isFastLength } from "../signal/lengths.js";
import { binary } from "./generated/iaaft.js";
import { type IaaftLoop, iaaftLoopPlain } from "./iaaft-plain.js";
import { type Pffft, pffft } from "./pffft.js";
import { lazyKernel } from "./wasm.js";

const load = lazyKernel<{
  useMemory(length: number, plan: number, block: number, order: number): void;
  iterate(maxRounds: number, settledSquares: number): number;
}>(binary, () => {
  const { memory, transform } = pffft() as Pffft;
  return { env: { memory }, iaaft: { transform } };
});

const COUNT_TABLE_BYTES = 2 * 8192;

/** Memory for one length, and the series whose values and amplitudes it holds now. */
let space: { length: number; plan: number; block: number; order: number; holds?: Float64Array } | undefined;

function spaceFor(fft: Pffft, length: number): NonNullable<typeof space> {
  if (space?.length === length) return space;
  if (space) {
    fft.freePlan(space.plan);
    fft.free(space.block);
    fft.free(space.order);
  }
  space = {
    length,
    plan: fft.plan(length),
    block: fft.allocate(20 * length + COUNT_TABLE_BYTES),
    order: fft.allocate(4 * length),
  };
  return space;
}

/** The twin of {@link iaaftLoopPlain}, for values with zero mean. Lengths that the tuned FFT does not take go to that twin. */
export function iaaftLoopTuned(sorted: Float64Array, amplitudes: Float64Array): IaaftLoop {
  const { length } = sorted;
  const fft = pffft();
  const kernel = fft && load();
  const range = sorted[length - 1] - sorted[0];
  if (!fft || !kernel || !isFastLength(length) || !(range > 0)) return iaaftLoopPlain(sorted, amplitudes);

  // Only ranks matter, so both are scaled to suit single precision. The second slot is the Nyquist bin's.
  const values = new Float32Array(length);
  const targets = new Float32Array(length);
  for (let i = 0; i < length; i++) {
    values[i] = sorted[i] / range;
    targets[i] = amplitudes[i === 1 ? length / 2 : i >> 1] / range;
  }
  const result = new Uint32Array(length);
  return (start, { maxRounds, settledSquares }) => {
    const own = spaceFor(fft, length);
    const { buffer } = fft.memory;
    if (own.holds !== sorted) {
      own.holds = sorted;
      new Float32Array(buffer, own.order, length).set(targets);
      fft.toOwnOrder(own.plan, own.order, own.block + 4 * length);
      new Float32Array(buffer, own.block, length).set(values);
      kernel.useMemory(length, own.plan, own.block, own.order);
    }
    const order = new Uint32Array(buffer, own.order, length);
    order.set(start);
    const rounds = kernel.iterate(maxRounds, settledSquares / range ** 2);
    result.set(order);
    return { order: result, rounds };
  };
}
