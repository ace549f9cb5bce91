import { fourier } from "../signal/fft.js";
import { meanAbsoluteDeviation } from "../signal/moments.js";

const PARTS = 16;

export interface Fluctuations {
  readonly amplitudeFluctuation: number;
  /** In Hz. */
  readonly frequencyFluctuation: number;
}

/** The amplitude-weighted mean frequency of each part, in Fourier bins; 0 for a flat part. */
function centreBins(parts: readonly Float64Array[]): number[] {
  const length = parts[0].length;
  const spectrum = new Float64Array(2 * length);
  return parts.map((part) => {
    fourier(length).forward(part, spectrum);
    let weighted = 0;
    let total = 0;
    for (let k = 1; k <= length / 2; k++) {
      const amplitude = Math.sqrt(spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2);
      weighted += k * amplitude;
      total += amplitude;
    }
    return total > 0 ? weighted / total : 0;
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
