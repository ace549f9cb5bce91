// How often the complexity measures and two surrogate methods reject simulated nulls: npm run bench -- measure-rates [WINDOWS]
import { formatTable } from "../sinks/text-table.js";
import { fromArrays } from "../sources/from-arrays.js";
import type { Reading } from "../src/model/reading.js";
import { type ProfileOverrides, resolveProfile } from "../src/profiles/resolve.js";
import { type NULL_KINDS, nullNoise } from "../src/signal/null-noise.js";
import { randomStream } from "../src/signal/random.js";
import { RATE } from "./pipeline.js";
import { percent, readingsOf, rejected } from "./tally.js";

const [windows = 300] = process.argv.slice(2).map(Number);
const MEASURES = [
  ...["sampleEntropy", "permutationEntropy", "lempelZiv", "higuchiDimension"],
  ...["dfaExponent", "lyapunovExponent", "recurrenceDeterminism"],
];
const CASES: readonly (readonly [string, (typeof NULL_KINDS)[number]])[] = [
  ["monitor", "gaussian"],
  ["monitor", "skewed"],
  ["scalp", "gaussian"],
  ["scalp", "skewed"],
  ["scalp", "swelling"],
  ["scalp", "muscle"],
];

async function inEachCase(overrides: ProfileOverrides): Promise<Reading[][]> {
  const all: Reading[][] = [];
  for (const [n, [name, kind]] of CASES.entries()) {
    const samples = nullNoise(kind, Math.ceil(8 * RATE * (windows + 0.5)), RATE, randomStream(17, n));
    const surrogates = { ...overrides.surrogates, stopEarly: true };
    const profile = resolveProfile(name, overrides, { gate: { mode: "off" }, surrogates, alarms: null });
    all.push(await readingsOf(fromArrays([samples], { samplingRate: RATE }), profile));
  }
  return all;
}

const ratesOf = (all: readonly Reading[][], measure: string): string[] =>
  all.map((readings) => percent(rejected(readings.map(({ measures }) => measures[measure]))));

const usual = await inEachCase({ measures: MEASURES });
const rows = MEASURES.map((measure) => [measure, ...ratesOf(usual, measure)]);
for (const method of ["truncatedFourier", "wavelet"]) {
  const measures = ["predictionError", "slopeAsymmetry"];
  const all = await inEachCase({ measures, surrogates: { method } });
  rows.push(...measures.map((measure) => [`${measure} against ${method}`, ...ratesOf(all, measure)]));
}
console.log(formatTable([[`${windows} simulated windows`, ...CASES.map((each) => each.join(", "))], ...rows]));
