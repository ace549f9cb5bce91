// What a window keeps up for three quarters of its seconds. A seizure lasts; a blink or an electrode pop does not.
import * as z from "zod";
import type { Measure } from "../model/measure.js";
import { checkOptions } from "../model/options.js";
import { portable } from "../model/recipe.js";
import { mean, quantile } from "../signal/moments.js";
import { keepRecent } from "../signal/recent.js";
import { FLAT, isFlat } from "./reasons.js";

const RHYTHM_HZ = [3, 4, 5, 6, 7, 8];

function sustained(
  name: string,
  ofSecond: (second: Float64Array) => number,
): (options?: Record<string, never>) => Measure {
  return (options = {}) =>
    portable(checkOptions(name, z.strictObject({}), options), {
      name,
      tail: "none",
      of(series, { samplingRate }) {
        const length = Math.round(samplingRate);
        if (length <= 2 * Math.max(...RHYTHM_HZ)) return { reason: "the sampling rate is too low" };
        if (series.length < length) return { reason: "the series is shorter than a second" };
        if (isFlat(series)) return FLAT;
        const seconds = Array.from({ length: Math.floor(series.length / length) }, (_, s) =>
          ofSecond(series.subarray(s * length, (s + 1) * length)),
        );
        return quantile(seconds, 0.25);
      },
    });
}

/** The lower quartile of the line lengths of a window's seconds. */
export const sustainedLineLength = sustained("sustainedLineLength", (second) => {
  let total = 0;
  for (let i = 1; i < second.length; i++) total += Math.abs(second[i] - second[i - 1]);
  return total / (second.length - 1);
});

/** A cosine and a sine of each frequency under a Hann window, scaled so that their squared sums add up to the band's power. */
const wavesOf = keepRecent((length) =>
  RHYTHM_HZ.flatMap((cycles) =>
    [Math.cos, Math.sin].map((wave) =>
      new Float64Array(length).map(
        (_, i) =>
          (Math.sin((Math.PI * i) / length) ** 2 * wave((2 * Math.PI * cycles * i) / length) * 4) /
          Math.sqrt(3) /
          length,
      ),
    ),
  ),
);

/** The lower quartile, over a window's seconds, of the root mean square from 3 to 8 Hz, where most seizures' rhythms lie. */
export const sustainedRhythm = sustained("sustainedRhythm", (second) => {
  const centre = mean(second);
  let power = 0;
  for (const wave of wavesOf(second.length)) {
    let sum = 0;
    for (let i = 0; i < second.length; i++) sum += (second[i] - centre) * wave[i];
    power += sum * sum;
  }
  return Math.sqrt(power);
});
