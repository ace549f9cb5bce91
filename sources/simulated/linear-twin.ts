import type { Random } from "../../src/model/ensemble.js";
import type { Signal } from "../../src/signal/background.js";
import { fourier, magnitudes, realParts } from "../../src/signal/fft.js";

/** The block's amplitude spectrum, with random phases. */
function withRandomPhases(block: Float64Array, random: Random): Float64Array {
  const transform = fourier(block.length);
  const spectrum = transform.forward(block);
  for (const [k, size] of magnitudes(spectrum).entries()) {
    // The real part of the inverse keeps half of the power of independent phases.
    const phase = 2 * Math.PI * random.uniform();
    spectrum.set([Math.SQRT2 * size * Math.cos(phase), Math.SQRT2 * size * Math.sin(phase)], 2 * k);
  }
  return realParts(transform.inverse(spectrum));
}

/** Endless linear noise with the spectrum of `model`, from half-overlapping blocks. `blockSamples` is even. */
export function linearTwin(model: Signal, random: Random, blockSamples: number): Signal {
  const half = blockSamples / 2;
  // The squares of a sine taper add up to one where blocks overlap, so the variance is steady.
  const taper = Float64Array.from({ length: blockSamples }, (_, i) => Math.sin((Math.PI * (i + 0.5)) / blockSamples));
  const nextBlock = (): Float64Array =>
    withRandomPhases(
      taper.map((weight) => Math.SQRT2 * weight * model()),
      random,
    ).map((value, i) => value * taper[i]);
  let [fading, rising] = [nextBlock(), nextBlock()];
  let index = 0;
  return () => {
    if (index === half) [fading, rising, index] = [rising, nextBlock(), 0];
    return fading[half + index] + rising[index++];
  };
}
