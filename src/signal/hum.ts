import { centred } from "./moments.js";
import { keepRecent } from "./recent.js";
import { withHolesFilled } from "./windows/losses.js";

/** Mains frequency stays within this of its nominal value, also by a device's slightly wrong clock. */
const DRIFT_HZ = 0.5;
/** Where the power beside a line is read, in Hz from it. */
const BESIDE_HZ = [-3, -2.5, -2, -1.5, 1.5, 2, 2.5, 3];
/** Noise has a line this far above its surroundings in about one window of 10,000. */
const PROMINENCE = 30;
/** Hum is left alone until it makes up this share of the power of 4 ms steps: an amplitude of about a quarter of resting EEG's SD. */
const STEP_SHARE = 1 / 3;
const STEP_SECONDS = 0.004;

interface Line {
  /** In radians a sample. */
  readonly frequency: number;
  readonly cosine: number;
  readonly sine: number;
}

const powerOf = ({ cosine, sine }: Line): number => (cosine * cosine + sine * sine) / 2;

/** A Hann window, scaled so that a sum against a cosine under it gives that cosine's amplitude. */
const taperOf = keepRecent((length) =>
  new Float64Array(length).map((_, i) => (2 * (1 - Math.cos((2 * Math.PI * (i + 0.5)) / length))) / length),
);

function tapered(samples: Float64Array): Float64Array {
  const taper = taperOf(samples.length);
  const weighted = centred(samples);
  for (let i = 0; i < weighted.length; i++) weighted[i] *= taper[i];
  return weighted;
}

/** Goertzel's recurrence, run backwards so that phases count from the first sample. Three at once fill each other's waits. */
function linesAt(weighted: Float64Array, frequencies: readonly number[]): Line[] {
  const lines: Line[] = [];
  for (let first = 0; first < frequencies.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((n) => 2 * Math.cos(frequencies[first + n] ?? 0));
    let nextA = 0;
    let nextB = 0;
    let nextC = 0;
    let afterA = 0;
    let afterB = 0;
    let afterC = 0;
    for (let i = weighted.length - 1; i > 0; i--) {
      const hereA = weighted[i] - afterA + a * nextA;
      const hereB = weighted[i] - afterB + b * nextB;
      const hereC = weighted[i] - afterC + c * nextC;
      afterA = nextA;
      afterB = nextB;
      afterC = nextC;
      nextA = hereA;
      nextB = hereB;
      nextC = hereC;
    }
    const ends = [
      [a, nextA, afterA],
      [b, nextB, afterB],
      [c, nextC, afterC],
    ];
    for (const [n, frequency] of frequencies.slice(first, first + 3).entries()) {
      const [twiceCosine, next, after] = ends[n];
      lines.push({
        frequency,
        cosine: weighted[0] + (next * twiceCosine) / 2 - after,
        sine: next * Math.sin(frequency),
      });
    }
  }
  return lines;
}

const strongest = (lines: readonly Line[]): Line =>
  lines.reduce((best, line) => (powerOf(line) > powerOf(best) ? line : best));

function stepPower(samples: Float64Array, lag: number): number {
  let total = 0;
  for (let i = lag; i < samples.length; i++) total += (samples[i] - samples[i - lag]) ** 2;
  return total / (samples.length - lag);
}

function standsOut(weighted: Float64Array, line: Line, perHz: number): boolean {
  const frequencies = BESIDE_HZ.map((hertz) => line.frequency + hertz * perHz);
  const beside = linesAt(weighted, frequencies).reduce((total, other) => total + powerOf(other), 0);
  return powerOf(line) > (PROMINENCE * beside) / BESIDE_HZ.length;
}

/** The steady sinusoid near `mainsHz`, if there is one with at least this share of the steps' power. */
function humIn(samples: Float64Array, samplingRate: number, mainsHz: number, leastShare: number): Line | undefined {
  if (mainsHz + DRIFT_HZ >= samplingRate / 2) return undefined;
  const perHz = (2 * Math.PI) / samplingRate;
  const weighted = tapered(samples);
  const bin = (2 * Math.PI) / samples.length;
  const reach = Math.ceil((DRIFT_HZ * perHz) / bin);
  let line = strongest(
    linesAt(
      weighted,
      Array.from({ length: 2 * reach + 1 }, (_, k) => mainsHz * perHz + (k - reach) * bin),
    ),
  );
  const lag = Math.max(1, Math.round(STEP_SECONDS * samplingRate));
  if (powerOf(line) * (2 * Math.sin((line.frequency * lag) / 2)) ** 2 < leastShare * stepPower(samples, lag))
    return undefined;
  if (!standsOut(weighted, line, perHz)) return undefined;
  for (let step = bin / 2; step > bin / 4096; step /= 2) {
    line = strongest([line, ...linesAt(weighted, [line.frequency - step, line.frequency + step])]);
  }
  return line;
}

function less(samples: Float64Array, { frequency, cosine, sine }: Line): Float64Array {
  return samples.map((value, i) => value - cosine * Math.cos(frequency * i) - sine * Math.sin(frequency * i));
}

/** The samples less a strong, steady sinusoid near `mainsHz`; undefined if they hold none. */
export function withoutHum(samples: Float64Array, samplingRate: number, mainsHz: number): Float64Array | undefined {
  const line = humIn(samples, samplingRate, mainsHz, STEP_SHARE);
  return line && less(samples, line);
}

const HARMONICS = [2, 3, 4, 5];
/** Each round leaves the holes' share of the last one's error. */
const ROUNDS = 3;

/**
 * For samples whose `holes` were filled in. A hole in a sinusoid is a click, which no filter removes. So hum of any size
 * is fitted to the samples that are there, with its harmonics, and the holes are filled again once it is gone.
 */
export function withoutHumAround(
  samples: Float64Array,
  holes: readonly number[],
  samplingRate: number,
  mainsHz: number,
): Float64Array | undefined {
  let [completed, cleaned]: [Float64Array, Float64Array | undefined] = [samples, undefined];
  for (let round = 0; round < ROUNDS; round++) {
    const fundamental = humIn(completed, samplingRate, mainsHz, 0);
    if (!fundamental) break;
    const weighted = tapered(completed);
    // Those above the Nyquist frequency are found where they fold back to.
    const harmonics = linesAt(
      weighted,
      HARMONICS.map((order) => order * fundamental.frequency),
    ).filter(
      (line) => Math.abs(Math.sin(line.frequency)) > 0.1 && standsOut(weighted, line, (2 * Math.PI) / samplingRate),
    );
    const rest = [fundamental, ...harmonics].reduce(less, completed);
    const refilled = withHolesFilled(rest, holes);
    [completed, cleaned] = [completed.map((value, i) => value - rest[i] + refilled[i]), refilled];
  }
  return cleaned;
}
