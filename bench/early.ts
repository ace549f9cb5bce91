// What stopping early costs and changes: npm run bench -- early [cost | verdicts]
import { concat } from "rxjs";
import { formatTable } from "../sinks/text-table.js";
import { fromArrays, readRecording } from "../sources/index.js";
import { inlineExecutor, type Profile, type Reading, resolveProfile } from "../src/index.js";
import { SIGNIFICANCE } from "../src/model/limits.js";
import { dataFiles, hasData } from "./data.js";
import { milliseconds, RATE, secondsPerWindow, simulatedNoise } from "./pipeline.js";
import { percent, readingsOf } from "./tally.js";

const part = process.argv[2];
const WINDOW = 8 * RATE;
const LEVELS = [0.002, 0.01, 0.05, 0.1, 0.25, 0.5];
const many = (name: string): Profile => resolveProfile(name, { surrogates: { count: 999, stopEarly: true } });

async function costs(): Promise<string[][]> {
  const rows = [["simulated noise, one core", "windows", "39 in full, ms", "999 stopped early, ms", "ratio"]];
  for (const [name, windows] of Object.entries({ monitor: 200, scalp: 1000 })) {
    const cost = (profile: Profile): Promise<number> =>
      secondsPerWindow(simulatedNoise(windows * WINDOW), profile, { executor: inlineExecutor() });
    const [full, early] = [await cost(resolveProfile(name)), await cost(many(name))];
    rows.push([name, `${windows}`, milliseconds(full), milliseconds(early), (early / full).toFixed(2)]);
  }
  return rows;
}

async function uniformity(profile: string, windows: number): Promise<string[][]> {
  const readings = await readingsOf(
    fromArrays([simulatedNoise(windows * WINDOW)], { samplingRate: RATE }),
    many(profile),
  );
  const shares = (["determinism", "nonlinearity"] as const).map((name) => [
    name,
    ...LEVELS.map((level) =>
      percent(readings.filter((each) => (each[name]?.p ?? 1) <= level).length / readings.length),
    ),
  ]);
  return [[`${profile}, 999 stopped early, ${readings.length} windows: p at most`, ...LEVELS.map(String)], ...shares];
}

function verdictsOf({ status, measures, determinism, nonlinearity }: Reading): string {
  const tests = [...Object.values(measures), determinism, nonlinearity];
  return `${status} ${tests.map((test) => (test?.p === undefined ? "untested" : test.p <= SIGNIFICANCE))}`;
}

async function verdicts(): Promise<string[][]> {
  const rows = [["monitor", "windows", "with another status or verdict"]];
  const folders = [..."ABCDE"]
    .map((set) => `bonn/${set}`)
    .concat("patients/seizure", "patients/quiet", "patients/ictal");
  for (const folder of folders.filter(hasData)) {
    const options = { rate: folder.startsWith("bonn") ? 173.61 : undefined, onWarning() {} };
    const chunks = concat(...dataFiles(folder, /\.(edf|txt)$/i).map((file) => readRecording(file, options)));
    const read = async (stopEarly: boolean): Promise<string[]> =>
      (await readingsOf(chunks, resolveProfile("monitor", { surrogates: { stopEarly } }))).map(verdictsOf);
    const [full, early] = [await read(false), await read(true)];
    rows.push([folder, `${full.length}`, `${full.filter((verdict, n) => verdict !== early[n]).length}`]);
  }
  return rows;
}

if (part !== "verdicts") {
  for (const rows of [await costs(), await uniformity("monitor", 2000), await uniformity("scalp", 2000)])
    console.log(`${formatTable(rows)}\n`);
}
if (part !== "cost") console.log(formatTable(await verdicts()));
