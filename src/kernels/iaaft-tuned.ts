import { binary } from "./generated/iaaft.js";
import { type IaaftLoop, iaaftLoopPlain } from "./iaaft-plain.js";
import { type IaaftSpace, iaaftSpace } from "./iaaft-space.js";
import { type Pffft, pffft } from "./pffft.js";
import { lazyKernel } from "./wasm.js";

const load = lazyKernel<{
  useMemory(length: number, plan: number, block: number, seriesBytes: number, chirpBytes: number): void;
  iterate(maxRounds: number, settledSquares: number, fromOrder: boolean): number;
  seriesAt(): number;
}>(binary, () => {
  const { memory, transform } = pffft() as Pffft;
  return { env: { memory }, spectrum: { transform } };
});

/** Only ranks matter, so values and amplitudes are divided by the range, to suit single precision. */
function upload(fft: Pffft, space: IaaftSpace, sorted: Float64Array, amplitudes: Float64Array, range: number): void {
  const { length, plan, block, seriesBytes, chirpBytes } = space;
  const [values, targets] = [0, 1].map(
    (place) => new Float32Array(fft.memory.buffer, block + place * seriesBytes, length),
  );
  if (chirpBytes > 0) {
    for (let k = 0; k < length; k++) targets[k] = amplitudes[k] / range;
  } else {
    // As a real series' spectrum, whose second slot is the Nyquist bin's.
    for (let i = 0; i < length; i++) values[i] = amplitudes[i === 1 ? length / 2 : i >> 1] / range;
    fft.toOwnOrder(plan, values.byteOffset, targets.byteOffset);
  }
  for (let i = 0; i < length; i++) values[i] = sorted[i] / range;
}

/** The values that each space holds now. */
const holdings = new WeakMap<IaaftSpace, Float64Array>();

/** The twin of {@link iaaftLoopPlain}, for values with zero mean. */
export function iaaftLoopTuned(sorted: Float64Array, amplitudes: Float64Array): IaaftLoop {
  const { length } = sorted;
  const fft = pffft();
  const kernel = fft && load();
  const range = sorted[length - 1] - sorted[0];
  if (!fft || !kernel || !(range > 0)) return iaaftLoopPlain(sorted, amplitudes);
  const result = new Uint32Array(length);
  return (start, { maxRounds, settledSquares }) => {
    const space = iaaftSpace(fft, length);
    if (holdings.get(space) !== sorted) {
      holdings.set(space, sorted);
      upload(fft, space, sorted, amplitudes, range);
      kernel.useMemory(length, space.plan, space.block, space.seriesBytes, space.chirpBytes);
    }
    const order = new Uint32Array(fft.memory.buffer, space.block + 2 * space.seriesBytes, length);
    const fromOrder = start instanceof Uint32Array;
    (fromOrder ? order : new Float32Array(fft.memory.buffer, kernel.seriesAt(), length)).set(start);
    const rounds = kernel.iterate(maxRounds, settledSquares / range ** 2, fromOrder);
    result.set(order);
    return { order: result, rounds };
  };
}
