// The monitor on one core beside the NumPy and SciPy baseline, on the same samples cut into windows of 2048; then on workers.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatTable } from "../sinks/text-table.js";
import { readRecording } from "../sources/files/read-recording.js";
import { inlineExecutor, resolveProfile, workerPool } from "../src/index.js";
import { baselineSeconds, sharedPath } from "./baseline.js";
import { milliseconds, RATE, ratio, readColumn, secondsPerWindow, simulatedNoise } from "./pipeline.js";

const WINDOW = 2048;
const WINDOWS = 16;
const ROUNDS = 3;
const profile = resolveProfile();

/** Two windows from each of the first files, taken at 256 Hz so that lengths and lags are the baseline's. */
function bonn(set: string, prefix: string): number[] {
  const names = Array.from({ length: WINDOWS / 2 }, (_, n) => `${prefix}${String(n + 1).padStart(3, "0")}.txt`);
  return names.flatMap((name) => readColumn(sharedPath("data", "bonn", set, name)).slice(0, 2 * WINDOW));
}

async function scalp(): Promise<number[]> {
  const samples: number[] = [];
  const path = sharedPath("data", "seizures", "chb01_03_T8-P8.edf");
  await readRecording(path, { toSeconds: (WINDOWS * WINDOW) / RATE }).forEach(
    ({ data }) => void samples.push(...data[0]),
  );
  return samples;
}

async function besideBaseline(name: string, samples: ArrayLike<number>, file: string): Promise<string[]> {
  writeFileSync(file, Array.from(samples).join("\n"));
  let [baseline, ours] = [Infinity, Infinity];
  // In turns, and the best of each: a busy moment only ever adds time.
  for (let round = 0; round < ROUNDS; round++) {
    baseline = Math.min(baseline, baselineSeconds(file, WINDOWS) ?? Infinity);
    ours = Math.min(ours, await secondsPerWindow(samples, profile, { executor: inlineExecutor() }));
  }
  if (baseline === Infinity) return [name, "n/a", milliseconds(ours), "n/a"];
  return [name, milliseconds(baseline), milliseconds(ours), ratio(baseline, ours)];
}

async function onWorkers(workers: number): Promise<number> {
  const executor = workerPool({ workers });
  await secondsPerWindow(simulatedNoise(WINDOWS * WINDOW), profile, { executor });
  return secondsPerWindow(simulatedNoise(10 * WINDOWS * WINDOW), profile, { executor }).finally(executor.close);
}

const signals: Record<string, ArrayLike<number>> = {
  ...(existsSync(sharedPath("data")) && {
    "Bonn A": bonn("A", "Z"),
    "Bonn E": bonn("E", "S"),
    "scalp (CHB-MIT)": await scalp(),
  }),
  "simulated noise": simulatedNoise(WINDOWS * WINDOW),
};
const folder = mkdtempSync(join(tmpdir(), "phasewatch-bench-"));
const rows = [["one core", "baseline.py ms", "monitor ms", "faster"]];
try {
  for (const [name, samples] of Object.entries(signals))
    rows.push(await besideBaseline(name, samples, join(folder, "samples.txt")));
} finally {
  rmSync(folder, { recursive: true });
}
console.log(formatTable(rows));
if (rows[1][1] === "n/a")
  console.log("The baseline needs ../shared/reference/baseline.py, and Python with NumPy and SciPy.");

const costs = [await onWorkers(1), await onWorkers(2)];
const held = costs.map((seconds, n) => [
  `${n + 1}`,
  milliseconds(seconds),
  ratio(costs[0], seconds),
  `${Math.floor(WINDOW / RATE / seconds)}`,
]);
console.log(`\n${formatTable([["workers", "ms a window", "against one", "channels in real time"], ...held])}`);
