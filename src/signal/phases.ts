import type { Random } from "../model/ensemble.js";
import { fourier, realParts } from "./fft.js";

/** A real series with the mean and the Fourier amplitudes of this whole complex spectrum, and random phases. */
export function withRandomPhases(spectrum: Float64Array, random: Random): Float64Array {
  const length = spectrum.length / 2;
  const turned = spectrum.slice();
  for (let k = 1; k < length / 2; k++) {
    const amplitude = Math.sqrt(spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2);
    const phase = 2 * Math.PI * random.uniform();
    turned[2 * k] = amplitude * Math.cos(phase);
    turned[2 * k + 1] = amplitude * Math.sin(phase);
    turned[2 * (length - k)] = turned[2 * k];
    turned[2 * (length - k) + 1] = -turned[2 * k + 1];
  }
  // The component at the Nyquist frequency is real: only its sign is free.
  if (length % 2 === 0 && random.uniform() < 0.5) turned[length] = -turned[length];
  return realParts(fourier(length).inverse(turned));
}
