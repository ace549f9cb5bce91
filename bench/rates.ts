// How often each indicator rejects, on simulated nulls and on public recordings: npm run bench -- rates [PROFILE] [WINDOWS]
import { concat, type Observable } from "rxjs";
import { formatTable } from "../sinks/text-table.js";
import { fromArrays, readRecording, simulateSystem } from "../sources/index.js";
import type { Chunk } from "../src/model/chunk.js";
import { resolveProfile } from "../src/profiles/resolve.js";
import { mean } from "../src/signal/moments.js";
import { NULL_KINDS, nullNoise } from "../src/signal/null-noise.js";
import { randomStream } from "../src/signal/random.js";
import { dataFiles, hasData } from "./data.js";
import { percent, readingsOf, rejected } from "./tally.js";

const [name = "scalp", count = "1000"] = process.argv.slice(2);
const windows = Number(count);
const profile = resolveProfile(name);
const OTHER_RATES = [100, 128, 250, 500];
/** The people on whom the settings of `scalp` were chosen. chb21 is chb01 again. */
const CHOSEN_ON = /chb(01|21|03|05|07|09)|s(0\d|1[01])_/;

const rows = [[name, "windows", "determinism", "mean z", "nonlinearity", "nonstationary"]];

async function add(label: string, chunks: Observable<Chunk>): Promise<void> {
  const readings = await readingsOf(chunks, profile);
  rows.push([
    label,
    String(readings.length),
    percent(rejected(readings.map(({ determinism }) => determinism))),
    mean(readings.flatMap(({ determinism }) => determinism?.z ?? [])).toFixed(2),
    percent(rejected(readings.map(({ nonlinearity }) => nonlinearity))),
    percent(mean(readings.map(({ status }) => Number(status === "nonstationary")))),
  ]);
}

const read = (files: readonly string[], options = {}): Observable<Chunk> =>
  concat(...files.map((file) => readRecording(file, { ...options, onWarning() {} })));

for (const samplingRate of name === "scalp" ? [256, ...OTHER_RATES] : [256]) {
  const length = Math.ceil(8.2 * samplingRate * (samplingRate === 256 ? windows : 0.3 * windows));
  for (const [k, kind] of NULL_KINDS.entries()) {
    const samples = nullNoise(kind, length, samplingRate, randomStream(samplingRate, k));
    await add(`simulated, ${kind}, ${samplingRate} Hz`, fromArrays([samples], { samplingRate }));
  }
}
const lorenz: number[] = [];
await simulateSystem({ system: "lorenz", samples: 100 * 2048, noise: 0.1 }).forEach(
  ({ data }) => void lorenz.push(...data[0]),
);
await add("simulated Lorenz, 10% noise, 256 Hz", fromArrays([lorenz], { samplingRate: 256 }));

for (const [label, folder, pattern] of [
  ["at rest", "arithmetic", /_rest\.edf$/],
  ["in seizures", "patients/ictal", /\.edf$/],
] as const) {
  if (!hasData(folder)) continue;
  for (const chosen of [true, false]) {
    const files = dataFiles(folder, pattern).filter((file) => CHOSEN_ON.test(file) === chosen);
    await add(`${label}, ${chosen ? "people chosen on" : "other people"}`, read(files));
  }
}
for (const set of hasData("bonn") ? "ABCDE" : "")
  await add(`Bonn ${set}`, read(dataFiles(`bonn/${set}`, /\.txt$/i), { rate: 173.61 }));
console.log(formatTable(rows));
