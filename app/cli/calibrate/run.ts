import { concat, type Observable } from "rxjs";
import { analyze } from "../../../operators/analyze.js";
import { paragraphs, sentences } from "../../../sinks/studies/statistic-text.js";
import type { Chunk } from "../../../src/model/chunk.js";
import { InputError, UsageError } from "../../../src/model/errors.js";
import { counted } from "../../../src/model/text.js";
import { measuresOf } from "../../../src/profiles/parts.js";
import { type Calibration, calibrator } from "../../../src/studies/calibration.js";
import { type Analysis, prepareAnalysis } from "../common/analysis.js";
import type { AnalysisFlags } from "../common/analysis-options.js";
import type { InputFlags } from "../common/input-options.js";
import { filesBehind, readInput } from "../common/inputs.js";
import { progressBar } from "../common/progress.js";
import type { ResultFlags } from "../common/result-options.js";
import { type Result, writeResult } from "../common/write-result.js";
import { fitNoiseModels, type NoiseModel, simulateNoise } from "./noise-models.js";
import { formatCalibration } from "./text.js";

export type CalibrateFlags = InputFlags & AnalysisFlags & ResultFlags & { readonly windows: number };

async function withProgress<Value>(
  label: string,
  work: (update: (share: number) => void) => Promise<Value>,
): Promise<Value> {
  const bar = progressBar(label);
  return work(bar.update).finally(bar.stop);
}

/** The windows are shared out evenly among the channels. */
function noiseOf(models: readonly NoiseModel[], windows: number, { profile }: Analysis): Observable<Chunk> {
  const shares = models.map((_, at) => Math.ceil((windows - at) / models.length));
  return concat(...models.flatMap((model, at) => (shares[at] > 0 ? [simulateNoise(model, shares[at], profile)] : [])));
}

async function countRejections(
  noise: Observable<Chunk>,
  windows: number,
  { profile, options }: Analysis,
): Promise<Calibration> {
  const tally = calibrator();
  let done = 0;
  let fault: string | undefined;
  await withProgress("Testing simulated noise", (update) =>
    noise.pipe(analyze(profile, options)).forEach((output) => {
      if (output.type !== "reading") return;
      tally.add(output);
      fault = output.reason ?? Object.values(output.measures).find(({ reason }) => reason)?.reason ?? fault;
      update(++done / windows);
    }),
  );
  const calibration = tally.calibration();
  if (Object.keys(calibration.measures).length > 0) return calibration;
  throw new InputError(
    `No window of the simulated noise could be tested: ${fault}. Choose other measures or another --window.`,
  );
}

async function calibrate(path: string, flags: CalibrateFlags, analysis: Analysis): Promise<Result> {
  const { profile } = analysis;
  const name = path === "-" ? "standard input" : path;
  const models = await withProgress("Taking the spectrum", (onProgress) =>
    fitNoiseModels(name, readInput(path, flags, { onProgress }), profile),
  );
  const calibration = await countRejections(noiseOf(models, flags.windows, analysis), flags.windows, analysis);
  const channels = models.map(({ channel, samplingRate, resolution, windows }) => ({
    channel,
    samplingRate,
    resolution,
    windows,
  }));
  const { method, count } = profile.surrogates;
  const heading = sentences(
    `Simulated linear Gaussian noise with the spectrum and resolution of ${name} (${counted(models.length, "channel")}).`,
    `Profile ${profile.name}, ${counted(calibration.windows, "window")}, ${count} ${method} surrogates each. Every rejection is a false one.`,
  );
  return {
    json: { source: path, channels, profile, ...calibration },
    table: () => `${paragraphs([heading])}\n${formatCalibration(calibration)}`,
  };
}

function checkTestable({ profile }: Analysis): void {
  const measures = measuresOf(profile);
  if (profile.surrogates.count === 0 || measures.every((measure) => "tail" in measure && measure.tail === "none")) {
    throw new UsageError(
      "calibrate needs surrogates, and a measure that is tested against them, such as predictionError.",
    );
  }
}

export async function runCalibration(path: string, flags: CalibrateFlags): Promise<void> {
  const { profile, options } = await prepareAnalysis(flags);
  // Windows that overlap are not independent trials, and coherence and alarms are no tests.
  const analysis = { profile: { ...profile, hop: null, coherence: null, alarms: null, departures: null }, options };
  try {
    checkTestable(analysis);
    const inputs = [...(await filesBehind(path)), ...(flags.config ? [flags.config] : [])];
    await writeResult(flags, inputs, () => calibrate(path, flags, analysis));
  } finally {
    await options.executor.close();
  }
}
