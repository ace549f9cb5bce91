// The tests of `bern` on simulated pairs and against the published outcomes: npm run bench -- pairs [WINDOWS]
import { readFileSync } from "node:fs";
import { concat } from "rxjs";
import { formatTable } from "../sinks/text-table.js";
import { fromArrays, readRecording } from "../sources/index.js";
import { SIGNIFICANCE } from "../src/model/limits.js";
import type { Reading } from "../src/model/reading.js";
import { resolveProfile } from "../src/profiles/resolve.js";
import { dataPath, hasData } from "./data.js";
import { coupledHenon, mixedNoise, swellingNoise } from "./simulated-pairs.js";
import { percent, readingsOf, rejected } from "./tally.js";

const [windows = 400] = process.argv.slice(2).map(Number);
const bern = (seed: number) => resolveProfile("bern", { seed, surrogates: { stopEarly: true } });
const testsOf = (readings: readonly Reading[], name: string) =>
  readings.flatMap(({ measures }) => measures[name] ?? []);

if (hasData("pairs")) {
  const lines = readFileSync(dataPath("pairs", "published-outcomes.tsv"), "utf8").trim().split(/\r?\n/).slice(1);
  const published = lines.map((line) => line.split("\t"));
  const rows = [["seed", "interdependence as published", "rejects", "randomness as published", "rejects"]];
  for (const seed of [1, 2, 3]) {
    const readings = await readingsOf(
      concat(...published.map(([file]) => readRecording(dataPath("pairs", file)))),
      bern(seed),
    );
    const against = (name: string, outcomes: readonly string[]): string[] => {
      const own = testsOf(readings, name).map(({ p = 1 }) => (p <= SIGNIFICANCE ? "1" : "0"));
      const [same, ours, theirs] = [
        own.filter((each, n) => each === outcomes[n]),
        ...[own, outcomes].map((list) => list.filter((each) => each === "1")),
      ];
      return [`${same.length} of ${outcomes.length}`, `${ours.length} (published: ${theirs.length})`];
    };
    rows.push([
      `${seed}`,
      ...against(
        "interdependence",
        published.map((row) => row[5]),
      ),
      ...against(
        "predictionError",
        published.flatMap((row) => row.slice(3, 5)),
      ),
    ]);
  }
  console.log(`${formatTable(rows)}\n`);
}

const scalp = resolveProfile("scalp", {
  pairs: "neighbours",
  measures: ["interdependence", "phaseCoherence"],
  surrogates: { stopEarly: true },
  gate: { mode: "off" },
});
const rows = [["simulated", "profile", "windows", "interdependence rejects", "phase coherence rejects"]];
for (const [name, make, profile, count] of [
  ["mixed and delayed noise", mixedNoise, bern(1), windows],
  ["coupled Hénon maps", coupledHenon, bern(1), Math.ceil(windows / 4)],
  ["mixed noise that swells together", swellingNoise, bern(1), Math.ceil(windows / 4)],
  ["mixed and delayed noise", mixedNoise, scalp, windows],
  ["mixed noise that swells together", swellingNoise, scalp, windows],
] as const) {
  const length = count * 128 * Number.parseFloat(`${profile.window}`);
  const readings = await readingsOf(fromArrays(make(length, 1), { samplingRate: 128 }), profile);
  rows.push([
    name,
    profile.name,
    `${count}`,
    ...["interdependence", "phaseCoherence"].map((each) => percent(rejected(testsOf(readings, each)))),
  ]);
}
console.log(formatTable(rows));
