// The live profiles on one core beside the NumPy and SciPy baseline, on the same samples cut into windows of 2048; then on workers.
import { formatTable } from "../sinks/text-table.js";
import { readRecording } from "../sources/files/read-recording.js";
import { inlineExecutor, type Profile, resolveProfile, workerPool } from "../src/index.js";
import { baselineSeconds, NO_BASELINE } from "./baseline.js";
import { dataFiles, dataPath, hasData } from "./data.js";
import { milliseconds, RATE, ratio, readColumn, secondsPerWindow, simulatedNoise } from "./pipeline.js";

const WINDOW = 2048;
const WINDOWS = 24;
const ROUNDS = 2;

const early = { surrogates: { stopEarly: true } };
const PROFILES: Readonly<Record<string, Profile>> = {
  monitor: resolveProfile("monitor"),
  "monitor --stop-early": resolveProfile("monitor", early),
  "scalp (a lighter test)": resolveProfile("scalp"),
  "scalp --stop-early": resolveProfile("scalp", early),
};

/** Two windows from each of the first files, taken at 256 Hz so that lengths and lags are the baseline's. */
function bonnSeizures(): number[] {
  const files = dataFiles("bonn/E", /\.txt$/i).slice(0, WINDOWS / 2);
  return files.flatMap((file) => readColumn(file).slice(0, 2 * WINDOW));
}

async function quietScalp(): Promise<number[]> {
  const samples: number[] = [];
  const path = dataPath("seizures", "chb01_03_T8-P8.edf");
  await readRecording(path, { toSeconds: (WINDOWS * WINDOW) / RATE }).forEach(
    ({ data }) => void samples.push(...data[0]),
  );
  return samples;
}

/** Seconds a window, by name. In turns, and the best of each: a busy moment only ever adds time. */
async function costsOn(samples: ArrayLike<number>): Promise<Map<string, number>> {
  const best = new Map<string, number>();
  const note = (name: string, seconds = Infinity): unknown =>
    best.set(name, Math.min(seconds, best.get(name) ?? Infinity));
  for (let round = 0; round < ROUNDS; round++) {
    note("baseline", baselineSeconds(samples));
    note("scalp's recipe in NumPy", baselineSeconds(samples, "scalp"));
    for (const [name, profile] of Object.entries(PROFILES))
      note(name, await secondsPerWindow(samples, profile, { executor: inlineExecutor() }));
  }
  return best;
}

async function onWorkers(workers: number, profile: Profile, windows: number): Promise<number> {
  const executor = workerPool({ workers });
  const samples = simulatedNoise(windows * WINDOW);
  await secondsPerWindow(samples.subarray(0, samples.length / 3), profile, { executor });
  return secondsPerWindow(samples, profile, { executor }).finally(executor.close);
}

const signals: Record<string, ArrayLike<number>> = {
  "simulated noise": simulatedNoise(WINDOWS * WINDOW),
  ...(hasData("seizures") && { "quiet scalp EEG": await quietScalp() }),
  ...(hasData("bonn") && { "seizures (Bonn E)": bonnSeizures() }),
};
await secondsPerWindow(simulatedNoise(100 * WINDOW), resolveProfile("scalp"), { executor: inlineExecutor() });
for (const [signal, samples] of Object.entries(signals)) {
  const costs = await costsOn(samples);
  const known = (name: string): number | undefined => (costs.get(name) === Infinity ? undefined : costs.get(name));
  const rows = [...costs].map(([name, seconds]) => {
    if (!known(name)) return [name, "n/a"];
    const numPy = name in PROFILES && name.startsWith("scalp") ? ratio(known("scalp's recipe in NumPy"), seconds) : "";
    return [name, milliseconds(seconds), ratio(known("baseline"), seconds), ratio(known("monitor"), seconds), numPy];
  });
  console.log(formatTable([[`${signal}, one core`, "ms a window", "baseline", "monitor", "recipe in NumPy"], ...rows]));
  if (!known("baseline")) console.log(NO_BASELINE);
}

const rows = [["simulated noise", "one worker, ms", "two, ms", "two against one", "channels in real time"]];
for (const [name, profile] of Object.entries(PROFILES)) {
  const windows = name.startsWith("scalp") ? 1500 : 120;
  const [one, two] = [await onWorkers(1, profile, windows), await onWorkers(2, profile, windows)];
  rows.push([name, milliseconds(one), milliseconds(two), ratio(one, two), `${Math.floor(WINDOW / RATE / two)}`]);
}
console.log(formatTable(rows));
