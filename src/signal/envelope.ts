import { butterworth, filterZeroPhase } from "./butterworth.js";
import { mean, variance } from "./moments.js";
import { smoothed } from "./smooth.js";

/** Below this lie the brain's rhythms, and above it most of the muscles' activity. */
export const MUSCLE_FROM_HZ = 20;
/** An envelope has this many points a second. */
const ENVELOPE_HZ = 16;

/** The bands whose amplitude is followed, and the width in seconds of the Gaussian over which it is taken. */
const BANDS = {
  swelling: { fromHz: 1, toHz: MUSCLE_FROM_HZ, sigmaSeconds: 0.35 },
  bursts: { fromHz: MUSCLE_FROM_HZ, toHz: Infinity, sigmaSeconds: 0.15 },
} as const;
export type EnvelopeBand = keyof typeof BANDS;

/** The logarithm of a band's amplitude over time. */
export function logEnvelope(samples: Float64Array, samplingRate: number, band: EnvelopeBand): Float64Array {
  const { fromHz, toHz, sigmaSeconds } = BANDS[band];
  const edge = (kind: "highPass" | "lowPass", hertz: number): ReturnType<typeof butterworth> =>
    hertz < samplingRate / 2 ? butterworth(kind, 4, hertz / samplingRate) : [];
  const sections = [...edge("highPass", fromHz), ...edge("lowPass", toHz)];
  const squares = filterZeroPhase(samples, sections, Math.ceil(samplingRate)).map((value) => value * value);
  const step = samplingRate / ENVELOPE_HZ;
  const power = new Float64Array(Math.max(1, Math.floor(samples.length / step))).map((_, at) =>
    mean(squares.subarray(Math.floor(at * step), Math.ceil((at + 1) * step))),
  );
  const floor = 1e-9 * mean(power) + Number.MIN_VALUE;
  return smoothed(power, sigmaSeconds * ENVELOPE_HZ).map((each) => Math.log(each + floor) / 2);
}

/**
 * Gains that give steady noise a recording's envelopes, and leave its mean power as it is. Such noise waxes and wanes
 * by chance, as `ofSteadyNoise` shows, so the gains supply only the rest of the recording's variation.
 */
export function gainsFor(envelopes: readonly Float64Array[], ofSteadyNoise: readonly Float64Array[]): Float64Array[] {
  const pooled = (all: readonly Float64Array[]): number[] => all.flatMap((each) => [...each]);
  const own = pooled(envelopes);
  const share = Math.sqrt(Math.max(0, 1 - variance(pooled(ofSteadyNoise)) / variance(own)) || 0);
  const centre = mean(own);
  const gains = envelopes.map((each) => each.map((level) => Math.exp(share * (level - centre))));
  const rootMeanSquare = Math.sqrt(mean(pooled(gains).map((gain) => gain * gain)));
  return gains.map((each) => each.map((gain) => gain / rootMeanSquare));
}

/** The gain at a time. Past their end the gains run backwards, and then forwards again. */
export function gainAt(gains: Float64Array, seconds: number): number {
  const last = gains.length - 1;
  if (last === 0) return gains[0];
  const place = last - Math.abs(((seconds * ENVELOPE_HZ) % (2 * last)) - last);
  const before = Math.min(last - 1, Math.floor(place));
  return gains[before] + (place - before) * (gains[before + 1] - gains[before]);
}
