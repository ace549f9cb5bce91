import FFT from "fft.js";
import { keepRecent } from "./recent.js";

/** Complex numbers are interleaved: real part, imaginary part. Input and output must be different arrays. */
type Transform = (input: Float64Array, output: Float64Array) => void;

export interface Fourier {
  /** The whole complex spectrum of a real series, written to `spectrum` (twice as long) and returned. */
  forward(series: Float64Array, spectrum?: Float64Array): Float64Array;
  /** The same for two real series at once, as the real and the imaginary part of one. */
  forwardPair(real: Float64Array, imaginary: Float64Array, spectrum: Float64Array): Float64Array;
  /** The complex series that has this spectrum, written to `series` (equally long) and returned. */
  inverse(spectrum: Float64Array, series?: Float64Array): Float64Array;
}

function multiply(a: Float64Array, b: Float64Array, product: Float64Array, count: number): void {
  for (let i = 0; i < 2 * count; i += 2) {
    const real = a[i] * b[i] - a[i + 1] * b[i + 1];
    product[i + 1] = a[i] * b[i + 1] + a[i + 1] * b[i];
    product[i] = real;
  }
}

/** A transform of any length as a convolution with a chirp, of a power-of-two length (Bluestein 1970). */
function bluestein(length: number): Transform {
  const size = 2 ** Math.ceil(Math.log2(2 * length));
  const fft = new FFT(size);
  const chirp = new Float64Array(2 * length);
  const [padded, product, response] = [0, 1, 2].map(() => new Float64Array(2 * size));
  for (let k = 0; k < length; k++) {
    const angle = (Math.PI * ((k * k) % (2 * length))) / length;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * k);
    for (const place of [k, (size - k) % size]) padded.set([Math.cos(angle), Math.sin(angle)], 2 * place);
  }
  fft.transform(response, padded);
  return (input, output) => {
    multiply(input, chirp, padded.fill(0, 2 * length), length);
    fft.transform(product, padded);
    multiply(product, response, product, size);
    fft.inverseTransform(padded, product);
    multiply(padded, chirp, output, length);
  };
}

function powerOfTwo(length: number): Transform {
  const fft = new FFT(length);
  return (input, output) => fft.transform(output, input);
}

/** The double-precision discrete Fourier transform of a length, which may have any factors. */
export const fourier = keepRecent((length: number): Fourier => {
  const transform = length > 1 && (length & (length - 1)) === 0 ? powerOfTwo(length) : bluestein(Math.max(1, length));
  const staged = new Float64Array(2 * length);
  const zeros = new Float64Array(length);
  function forwardPair(real: Float64Array, imaginary: Float64Array, spectrum: Float64Array): Float64Array {
    for (let i = 0; i < length; i++) {
      staged[2 * i] = real[i];
      staged[2 * i + 1] = imaginary[i];
    }
    transform(staged, spectrum);
    return spectrum;
  }
  return {
    forward: (series, spectrum = new Float64Array(2 * length)) => forwardPair(series, zeros, spectrum),
    forwardPair,
    inverse(spectrum, series = new Float64Array(2 * length)) {
      for (let i = 0; i < 2 * length; i += 2) {
        staged[i] = spectrum[i] / length;
        staged[i + 1] = -spectrum[i + 1] / length;
      }
      transform(staged, series);
      for (let i = 1; i < 2 * length; i += 2) series[i] = -series[i];
      return series;
    },
  };
});

/** The modulus of each complex number. */
export function magnitudes(spectrum: Float64Array): Float64Array {
  const result = new Float64Array(spectrum.length / 2);
  for (let k = 0; k < result.length; k++) result[k] = Math.sqrt(spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2);
  return result;
}

/** The real part of each complex number, written to `parts` and returned. */
export function realParts(
  complex: Float64Array,
  parts: Float64Array = new Float64Array(complex.length / 2),
): Float64Array {
  for (let i = 0; i < parts.length; i++) parts[i] = complex[2 * i];
  return parts;
}
