// The pair scans of the ehlers and small profiles, tuned against plain, and a window of each against the NumPy baseline.
import { count, lastValueFrom, type Observable } from "rxjs";
import { analyze } from "../operators/analyze.js";
import { formatTable } from "../sinks/text-table.js";
import { simulateEeg } from "../sources/simulated/simulate-eeg.js";
import { simulateSystem } from "../sources/simulated/simulate-system.js";
import { inlineExecutor } from "../src/executors/inline.js";
import { gaussianSumsPlain } from "../src/kernels/gaussian-sums-plain.js";
import { gaussianSumsTuned } from "../src/kernels/gaussian-sums-tuned.js";
import { pairTablesPlain } from "../src/kernels/pair-tables-plain.js";
import { pairTablesTuned } from "../src/kernels/pair-tables-tuned.js";
import type { Chunk } from "../src/model/chunk.js";
import { linearBackground } from "../src/signal/background.js";
import { standardised } from "../src/signal/moments.js";
import { randomStream } from "../src/signal/random.js";
import { baselineSeconds } from "./baseline.js";
import { simulatedNoise } from "./pipeline.js";
import { secondsOf, secondsPerCall } from "./timing.js";

const WINDOWS = 4;
const milliseconds = (seconds: number): string => (1000 * seconds).toPrecision(3);

function kernelRow<Scan>(
  label: string,
  length: number,
  scan: Scan,
  twins: readonly ((series: Float64Array, scan: Scan) => unknown)[],
): string[] {
  const series = standardised(new Float64Array(length).map(linearBackground(randomStream(1), 256)));
  const [plain, tuned] = twins.map((twin) => secondsPerCall(() => twin(series, scan)));
  return [`${label}, ${length} samples`, milliseconds(plain), milliseconds(tuned), (plain / tuned).toFixed(1)];
}

const pairScan = { dimensions: [1, 4, 8, 16, 32], delaySamples: 5, theilerSamples: 50, horizonSamples: 26 };
const bandwidths = Array.from({ length: 12 }, (_, step) => 0.05 * 8 ** (step / 11));
const gaussianScan = { minDimension: 2, maxDimension: 5, delaySamples: 1, theilerSamples: 10, bandwidths };
const kernels = [
  ["kernel", "plain ms", "tuned ms", "speed-up"],
  kernelRow("pair tables", 2048, pairScan, [pairTablesPlain, pairTablesTuned]),
  kernelRow("Gaussian kernel sums", 1000, gaussianScan, [gaussianSumsPlain, gaussianSumsTuned]),
];
console.log(formatTable(kernels, { leftColumns: 1 }));

const baseline = baselineSeconds(simulatedNoise(WINDOWS * 2048));

async function windowRow(profile: string, source: Observable<Chunk>, limit: number): Promise<string[]> {
  const readings = source.pipe(analyze(profile, { executor: inlineExecutor() }));
  let windows = 0;
  const total = await secondsOf(async () => {
    windows = await lastValueFrom(readings.pipe(count((output) => output.type === "reading")));
  });
  const ratio = baseline && total / windows / baseline;
  const verdict = ratio ? [ratio.toFixed(2), `under ${limit}: ${ratio < limit ? "met" : "missed"}`] : ["", ""];
  return [profile, (total / windows).toFixed(3), ...verdict];
}

const windows = [
  ["one window, one core", "seconds", "× baseline", "target"],
  ["NumPy baseline", baseline?.toFixed(3) ?? "not available", "", ""],
  await windowRow("ehlers", simulateEeg({ channels: 1, seconds: 8 * WINDOWS + 2, onsetSeconds: null }), 4),
  await windowRow("small", simulateSystem({ system: "rosslerBroadband", samples: 1000 * WINDOWS, noise: 0.05 }), 15),
];
console.log(`\n${formatTable(windows, { leftColumns: 1 })}`);
