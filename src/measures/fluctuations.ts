import type { SeriesContext } from "../model/measure.js";
import { fourier } from "../signal/fft.js";
import { meanAbsoluteDeviation } from "../signal/moments.js";
import { isFlat } from "./reasons.js";

const PARTS = 16;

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
    return isFlat(part) ? 0 : centreBin(spectrum, at % 2 === 0 ? 1 : -1);
  });
}

function partsOf(series: Float64Array): Float64Array[] {
  const length = Math.floor(series.length / PARTS);
  return Array.from({ length: PARTS }, (_, part) => series.subarray(part * length, (part + 1) * length));
}

/** How much the amplitude varies over sixteen parts of a series (Andrzejak et al. 2001). */
function amplitudeFluctuation(series: Float64Array): number {
  return meanAbsoluteDeviation(partsOf(series).map((part) => meanAbsoluteDeviation(part)));
}

/** The same for the centre frequency, in Hz. */
function frequencyFluctuation(series: Float64Array, samplingRate: number): number {
  const parts = partsOf(series);
  return (meanAbsoluteDeviation(centreBins(parts)) * samplingRate) / parts[0].length;
}

/** Both fluctuations of a series. */
export function fluctuations(
  series: Float64Array,
  samplingRate: number,
): Record<"amplitudeFluctuation" | "frequencyFluctuation", number> {
  return {
    amplitudeFluctuation: amplitudeFluctuation(series),
    frequencyFluctuation: frequencyFluctuation(series, samplingRate),
  };
}

/** The surrogate-range test of one window, on its way through the surrogates. */
export interface RangeTest {
  /** Whether it wants another surrogate. */
  readonly open: boolean;
  add(surrogate: Float64Array): void;
  /** Why the window is not stationary: a fluctuation lies outside the range of its surrogates'. */
  finding(): string | undefined;
}

/** The amplitude of a levelled window is free to vary, so only its frequency is tested. */
export function rangeTest(
  window: Float64Array,
  { samplingRate }: SeriesContext,
  { levelled }: { readonly levelled: boolean },
): RangeTest {
  const properties = Object.entries({
    ...(!levelled && { amplitude: amplitudeFluctuation }),
    frequency: (series: Float64Array) => frequencyFluctuation(series, samplingRate),
  });
  // A property is inside the range once there is a surrogate on each side, and no later one can change that.
  let outside = properties.map(([name, of]) => ({ name, of, own: of(window), more: true, less: true }));
  return {
    get open() {
      return outside.length > 0;
    },
    add(surrogate) {
      outside = outside.filter((property) => {
        const other = property.of(surrogate);
        property.more &&= other < property.own;
        property.less &&= other > property.own;
        return property.more || property.less;
      });
    },
    finding: () =>
      outside.map(({ name, more }) => `${name} varies ${more ? "more" : "less"} than in every surrogate`).join("; ") ||
      undefined,
  };
}
