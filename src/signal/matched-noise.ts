import type { Random } from "../model/ensemble.js";
import { fourier, realParts } from "./fft.js";
import { centred } from "./moments.js";

/** Longer blocks resolve a spectrum no better in any way that a test can feel, and cost memory for every channel. */
const LONGEST_BLOCK = 2 ** 15;

const hann = (length: number): Float64Array =>
  Float64Array.from({ length }, (_, i) => Math.sin((Math.PI * i) / length) ** 2);

export interface SpectrumEstimate {
  add(window: Float64Array): void;
  /** Two-sided, in the order of the Fourier transform, and scaled so that its mean is the variance. */
  power(): Float64Array;
}

/** Welch's mean periodogram over blocks of at most half a window, tapered so that strong bands do not leak into weak ones. */
export function spectrumEstimate(windowLength: number): SpectrumEstimate {
  const block = Math.min(LONGEST_BLOCK, 2 ** Math.floor(Math.log2(windowLength / 2)));
  const taper = hann(block);
  const taperEnergy = taper.reduce((sum, weight) => sum + weight * weight, 0);
  // Padded to twice the block, so that the spectrum holds every lag of the block's autocorrelation.
  const sums = new Float64Array(2 * block);
  let blocks = 0;
  return {
    add(window) {
      const samples = centred(window);
      const padded = new Float64Array(sums.length);
      for (let start = 0; start + block <= samples.length; start += block / 2) {
        for (let i = 0; i < block; i++) padded[i] = samples[start + i] * taper[i];
        const spectrum = fourier(padded.length).forward(padded);
        for (let k = 0; k < sums.length; k++) sums[k] += spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2;
        blocks++;
      }
    },
    power: () => sums.map((sum) => sum / (blocks * taperEnergy)),
  };
}

/** The tapered impulse response that gives white noise of unit variance this power spectrum. */
function impulseResponse(power: Float64Array): Float64Array {
  const { length } = power;
  const gains = Float64Array.from({ length: 2 * length }, (_, i) => (i % 2 === 0 ? Math.sqrt(power[i / 2]) : 0));
  const wrapped = realParts(fourier(length).inverse(gains));
  return hann(length).map((weight, i) => weight * wrapped[(i + length / 2) % length]);
}

/**
 * Endless linear Gaussian noise with a power spectrum, rounded to steps of `resolution` unless that is 0. It is filtered
 * white noise, and so has no period, unlike a surrogate: each window has its own spectrum and its own loose ends.
 */
export function* matchedNoise(power: Float64Array, resolution: number, random: Random): Generator<Float64Array> {
  const { length } = power;
  // Rounding adds white noise of this variance, which a spectrum taken from rounded samples holds already.
  const rounding = resolution ** 2 / 12;
  const transform = fourier(2 * length);
  const padded = new Float64Array(2 * length);
  padded.set(impulseResponse(power.map((each) => Math.max(0, each - rounding))));
  const response = transform.forward(padded);
  const white = padded.map(() => random.normal());
  for (;;) {
    const spectrum = transform.forward(white);
    for (let k = 0; k < spectrum.length; k += 2) {
      const real = spectrum[k] * response[k] - spectrum[k + 1] * response[k + 1];
      spectrum[k + 1] = spectrum[k] * response[k + 1] + spectrum[k + 1] * response[k];
      spectrum[k] = real;
    }
    // Overlap and save: only the second half is free of the transform's wrap-around.
    const filtered = realParts(transform.inverse(spectrum)).slice(length);
    yield resolution > 0 ? filtered.map((value) => resolution * Math.round(value / resolution)) : filtered;
    white.copyWithin(0, length);
    for (let i = length; i < white.length; i++) white[i] = random.normal();
  }
}
