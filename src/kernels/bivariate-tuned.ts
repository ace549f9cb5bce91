import { isFastLength } from "../signal/lengths.js";
import { type BivariateLoop, bivariateLoopPlain, type ChannelTarget } from "./bivariate-plain.js";
import { binary } from "./generated/bivariate.js";
import { type Pffft, pffft } from "./pffft.js";
import { lazyKernel } from "./wasm.js";

const load = lazyKernel<{
  iterate(plan: number, block: number, length: number, maxRounds: number, settledSquares: number): void;
}>(binary, () => {
  const { memory, transform } = pffft() as Pffft;
  return { env: { memory }, bivariate: { transform } };
});

const COUNT_TABLE_BYTES = 2 * 8192;
/** The series that the kernel keeps for each channel. */
const [SORTED, SPECTRUM, ORDER, SERIES, A_CHANNEL] = [0, 1, 2, 3, 5];

/** The twin of {@link bivariateLoopPlain}, for lengths that the tuned FFT takes. */
export function bivariateLoopTuned(targets: readonly ChannelTarget[]): BivariateLoop {
  const { length } = targets[0].sorted;
  const fft = pffft();
  const kernel = fft && load();
  const varies = targets.every(({ sorted }) => sorted[length - 1] > sorted[0]);
  if (!fft || !kernel || !isFastLength(length) || !varies) return bivariateLoopPlain(targets);
  return (starts, { maxRounds, settledSquares }) => {
    const [plan, block] = [fft.plan(length), fft.allocate(4 * length * (2 * A_CHANNEL + 1) + COUNT_TABLE_BYTES)];
    const at = (channel: number, part: number): number => block + 4 * length * (channel * A_CHANNEL + part);
    const orders = targets.map(({ sorted, spectrum }, channel) => {
      new Float32Array(fft.memory.buffer, at(channel, SORTED), length).set(sorted);
      // As a real series' spectrum, whose second slot is the Nyquist bin's.
      const staged = new Float32Array(fft.memory.buffer, at(channel, SERIES), length);
      staged.set(spectrum.subarray(0, length));
      staged[1] = spectrum[length];
      fft.toOwnOrder(plan, staged.byteOffset, at(channel, SPECTRUM));
      const order = new Uint32Array(fft.memory.buffer, at(channel, ORDER), length);
      order.set(starts[channel]);
      return order;
    });
    kernel.iterate(plan, block, length, maxRounds, settledSquares);
    const ends = orders.map((order) => order.slice());
    fft.free(block);
    fft.freePlan(plan);
    return ends;
  };
}
