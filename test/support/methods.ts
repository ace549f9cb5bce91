import { analyze } from "../../operators/analyze.js";
import { simulateSystem } from "../../sources/simulated/simulate-system.js";
import { compute } from "../../src/executors/compute.js";
import { inlineExecutor } from "../../src/executors/inline.js";
import { resolveProfile } from "../../src/profiles/resolve.js";
import { randomStream } from "../../src/signal/random.js";
import { shuffle } from "../../src/surrogates/shuffle.js";
import { readingsIn } from "./readings.js";
import { collect } from "./signals.js";

export const CONTEXT = { samplingRate: 256, resolution: 0, tuned: true };

/** What a reading would hold for this window. */
export async function resultsOf(samples, measures, { method = shuffle(), count = 0, ...context } = {}) {
  const job = { samples, measures, method, count, context: { ...CONTEXT, ...context }, keys: [1], gated: false };
  return (await compute(job)).measures;
}

export async function readingsOf(source, profile, overrides = {}) {
  const outputs = await collect(
    source.pipe(analyze(resolveProfile(profile, overrides), { executor: inlineExecutor() })),
  );
  return readingsIn(outputs);
}

export async function systemSeries(options) {
  return Float64Array.from((await collect(simulateSystem(options))).flatMap(({ data }) => [...data[0]]));
}

/** Linear Gaussian noise that resonates at about a twentieth of the sampling rate. */
export function resonantNoise(length, seed = 1) {
  const random = randomStream(seed);
  let [last, before] = [0, 0];
  const next = () => {
    [last, before] = [1.7 * last - 0.8 * before + random.normal(), last];
    return last;
  };
  return new Float64Array(length + 200).map(next).slice(200);
}
