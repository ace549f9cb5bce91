import { fourier } from "../signal/fft.js";
import { meanAbsoluteDeviation } from "../signal/moments.js";

const PARTS = 16;

export interface Fluctuations {
  readonly amplitudeFluctuation: number;
  /** In Hz. */
  readonly frequencyFluctuation: number;
}

/** The amplitude-weighted mean bin of one of two series that were transformed together: the real (1) or the imaginary one (-1). */
function centreBin(spectrum: Float64Array, sign: 1 | -1): number {
  let weighted = 0;
  let total = 0;
  for (let k = 1; 4 * k <= spectrum.length; k++) {
    const real = spectrum[2 * k] + sign * spectrum[spectrum.length - 2 * k];
    const imaginary = spectrum[2 * k + 1] - sign * spectrum[spectrum.length - 2 * k + 1];
    const amplitude = Math.sqrt(real * real + imaginary * imaginary);
    weighted += k * amplitude;
    total += amplitude;
  }
  return weighted / total;
}

/** The amplitude-weighted mean frequency of each part, in Fourier bins; 0 for a flat part. */
function centreBins(parts: readonly Float64Array[]): number[] {
  const transform = fourier(parts[0].length);
  const spectrum = new Float64Array(2 * parts[0].length);
  return parts.map((part, at) => {
    if (at % 2 === 0) transform.forwardPair(part, parts[at + 1], spectrum);
    return part.every((value) => value === part[0]) ? 0 : centreBin(spectrum, at % 2 === 0 ? 1 : -1);
  });
}

/** How much amplitude and centre frequency vary over sixteen parts of a series (Andrzejak et al. 2001). */
export function fluctuations(series: Float64Array, samplingRate: number): Fluctuations {
  const length = Math.floor(series.length / PARTS);
  const parts = Array.from({ length: PARTS }, (_, part) => series.subarray(part * length, (part + 1) * length));
  return {
    amplitudeFluctuation: meanAbsoluteDeviation(parts.map((part) => meanAbsoluteDeviation(part))),
    frequencyFluctuation: (meanAbsoluteDeviation(centreBins(parts)) * samplingRate) / length,
  };
}

/** Why a window is not stationary: a fluctuation lies outside the range of its surrogates'. */
export function outsideSurrogateRange(window: Fluctuations, surrogates: readonly Fluctuations[]): string | undefined {
  const findings = (["amplitude", "frequency"] as const).flatMap((property) => {
    const key = `${property}Fluctuation` as const;
    if (surrogates.every((other) => other[key] < window[key]))
      return [`${property} varies more than in every surrogate`];
    if (surrogates.every((other) => other[key] > window[key]))
      return [`${property} varies less than in every surrogate`];
    return [];
  });
  return findings.length > 0 ? findings.join("; ") : undefined;
}
