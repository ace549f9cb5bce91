import { readFileSync } from "node:fs";
import { type AnalyzeOptions, analyze } from "../operators/analyze.js";
import { fromArrays } from "../sources/from-arrays.js";
import type { Profile } from "../src/profiles/profile.js";
import { linearBackground } from "../src/signal/background.js";
import { randomStream } from "../src/signal/random.js";
import { secondsOf } from "./timing.js";

export const RATE = 256;

export function simulatedNoise(length: number): Float64Array {
  return new Float64Array(length).map(linearBackground(randomStream(1), RATE));
}

export function readColumn(path: string): number[] {
  return readFileSync(path, "utf8").trim().split(/\s+/).map(Number);
}

/** The whole pipeline's wall time, from samples to readings with indicators, over the number of windows. */
export async function secondsPerWindow(
  samples: ArrayLike<number>,
  profile: Profile,
  options: AnalyzeOptions,
): Promise<number> {
  let windows = 0;
  const seconds = await secondsOf(() =>
    fromArrays([samples], { samplingRate: RATE })
      .pipe(analyze(profile, options))
      .forEach((event) => {
        if (event.type === "reading" && Object.keys(event.measures).length > 0) windows++;
      }),
  );
  return seconds / windows;
}

export const milliseconds = (seconds: number): string => (1000 * seconds).toPrecision(seconds < 1 ? 3 : 5);

export const ratio = (slow: number | undefined, fast: number): string =>
  slow === undefined ? "n/a" : `${(slow / fast).toFixed(1)}×`;
