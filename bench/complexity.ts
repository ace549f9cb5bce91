// One core: sample entropy against SciPy's k-d tree, and a pair of `bern` against the NumPy baseline.
import { analyze } from "../operators/analyze.js";
import { formatTable } from "../sinks/text-table.js";
import { fromArrays } from "../sources/from-arrays.js";
import { inlineExecutor } from "../src/executors/inline.js";
import { sampleEntropy } from "../src/measures/recurrence.js";
import type { MeasureContext } from "../src/model/measure.js";
import { baselineSeconds, NO_BASELINE } from "./baseline.js";
import { milliseconds, RATE, simulatedNoise } from "./pipeline.js";
import { secondsOf, secondsPerCall } from "./timing.js";

const [WINDOW, WINDOWS, PAIRS] = [2048, 20, 3];
const noise = simulatedNoise(2 * PAIRS * 20 * RATE + WINDOWS * WINDOW);
const windows = Array.from({ length: WINDOWS }, (_, n) => noise.subarray(n * WINDOW, (n + 1) * WINDOW));
const context: MeasureContext = { samplingRate: RATE, resolution: 0, tuned: true, once: (_, compute) => compute() };

const measure = sampleEntropy();
const entropy = secondsPerCall(() => windows.map((window) => measure.of(window, context))) / WINDOWS;
const tree = baselineSeconds(noise.subarray(0, WINDOWS * WINDOW), "pairCount");

const channels = [0, 1].map((c) => noise.subarray(c * PAIRS * 20 * RATE, (c + 1) * PAIRS * 20 * RATE));
const pairs = fromArrays(channels, { samplingRate: RATE }).pipe(analyze("bern", { executor: inlineExecutor() }));
const pair = (await secondsOf(() => pairs.forEach(() => {}))) / PAIRS;
const baseline = baselineSeconds(noise.subarray(0, 4 * WINDOW));

const row = (name: string, own: number, other?: number): string[] =>
  other === undefined
    ? [name, milliseconds(own)]
    : [name, milliseconds(own), milliseconds(other), (own / other).toFixed(2)];
console.log(
  formatTable([
    ["simulated noise", "ms", "Python's ms", "share of Python's time"],
    row("sample entropy of 2048 samples, against count_neighbors", entropy, tree),
    row("a bern pair with both its channels, against a baseline window", pair, baseline),
  ]),
);
if (baseline === undefined) console.log(NO_BASELINE);
