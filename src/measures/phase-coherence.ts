import { fourier } from "../signal/fft.js";
import { centred } from "../signal/moments.js";

/** The Hilbert transform of a finite window is distorted near its ends. */
const DROPPED_AT_EACH_END = 0.1;

/** The cosine and sine of each sample's Hilbert phase, interleaved, without the ends of the series. */
export function phasorsOf(series: Float64Array): Float64Array {
  const { length } = series;
  const transform = fourier(length);
  const spectrum = transform.forward(centred(series));
  // Half the analytic signal: no negative frequencies, and half of the Nyquist term.
  spectrum.fill(0, 2 * (Math.floor(length / 2) + 1));
  if (length % 2 === 0) spectrum[length] /= 2;
  const dropped = Math.floor(DROPPED_AT_EACH_END * length);
  const phasors = transform.inverse(spectrum).subarray(2 * dropped, 2 * (length - dropped));
  for (let i = 0; i < phasors.length; i += 2) {
    const size = Math.sqrt(phasors[i] ** 2 + phasors[i + 1] ** 2) || 1;
    phasors[i] /= size;
    phasors[i + 1] /= size;
  }
  return phasors;
}

/** Mean phase coherence (Mormann et al. 2000) from two channels' phasors: 1 for locked phases, near 0 for unrelated ones. */
export function meanPhaseCoherence(first: Float64Array, second: Float64Array): number {
  let cosines = 0;
  let sines = 0;
  for (let i = 0; i < first.length; i += 2) {
    cosines += first[i] * second[i] + first[i + 1] * second[i + 1];
    sines += first[i + 1] * second[i] - first[i] * second[i + 1];
  }
  return Math.min(1, Math.hypot(cosines, sines) / (first.length / 2));
}
