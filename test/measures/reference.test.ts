import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { gaussianSumsPlain } from "../../src/kernels/gaussian-sums-plain.js";
import { gaussianSumsTuned } from "../../src/kernels/gaussian-sums-tuned.js";
import { MEASURES } from "../../src/measures/catalogue.js";
import { fluctuations } from "../../src/measures/fluctuations.js";
import { standardised } from "../../src/signal/moments.js";
import { resultsOf } from "../support/methods.js";
import { noShared, shared, sharedSeries } from "../support/needs.js";

async function valuesOf(series, names, options, context) {
  const results = await resultsOf(
    series,
    names.map((name) => MEASURES[name](options)),
    context,
  );
  return Object.fromEntries(Object.entries(results).map(([name, { value }]) => [name, value]));
}

const lags = ({ dimension, delay, theiler, horizon }) =>
  JSON.parse(JSON.stringify({ dimension, delaySamples: delay, theilerSamples: theiler, horizonSamples: horizon }));

const FAMILIES = ["correlationDimension", "onePercentRadius", "kaplanIntercept", "kaplanSlope", "redundancy"];
const LINEAR = ["totalPower", "thetaFraction", "alphaFraction", "autocorrelationTime", "coherenceTime", "lineLength"];

/** Each function of reference/measures.py, as Phasewatch computes it. */
const FUNCTIONS = {
  prediction_error: (x, given, tuned) =>
    valuesOf(x, ["predictionError"], { ...lags(given), neighbours: given.neighbours }, { tuned }),
  effective_dimension: (x, { step }, tuned) => valuesOf(x, ["effectiveDimension"], {}, { tuned, resolution: step }),
  fluctuations: (x, { rate }) => fluctuations(x, rate),
  smoothness: (x, given, tuned) => valuesOf(x, ["ctm", "angleEntropy"], lags(given), { tuned }),
  ehlers_battery: (x, _, tuned) => valuesOf(x, ["slopeAsymmetry", ...FAMILIES], {}, { tuned }),
  linear_measures: (x, { rate }, tuned) => valuesOf(x, LINEAR, {}, { tuned, samplingRate: rate }),
  gaussian_kernel_fit: (x, given, tuned) =>
    valuesOf(x, ["gkaDimension", "gkaEntropy", "gkaNoise"], lags(given), { tuned }),
  gaussian_kernel_sum(x, { dimension, bandwidth, ...given }, tuned) {
    const scan = { ...lags(given), minDimension: dimension, maxDimension: dimension, bandwidths: [bandwidth] };
    return { gaussianKernelSum: (tuned ? gaussianSumsTuned : gaussianSumsPlain)(standardised(x), scan)[0][0] };
  },
};

function toleranceOf(name, expected, tuned) {
  if (/^(onePercentRadius|gkaNoise|kaplan)/.test(name)) return 0.002;
  if (/^gka/.test(name)) return 0.02;
  return Math.abs(expected) * (tuned ? 1e-3 : 1e-6);
}

describe.skipIf(noShared).each([
  ["plain", false],
  ["tuned", true],
])("the %s path", (_, tuned) => {
  const cases = () => JSON.parse(readFileSync(shared("reference", "expected.json"), "utf8"));

  it("covers every function of the NumPy reference", () => {
    expect(new Set(cases().map((each) => each.function))).toEqual(new Set(Object.keys(FUNCTIONS)));
  });

  it.each(Object.keys(FUNCTIONS))("gives NumPy's values for %s", async (wanted) => {
    for (const { file, firstSamples, parameters, values } of cases().filter((each) => each.function === wanted)) {
      const got = await FUNCTIONS[wanted](sharedSeries(file).slice(0, firstSamples), parameters, tuned);
      expect(Object.keys(got).sort()).toEqual(Object.keys(values).sort());
      for (const [name, expected] of Object.entries(values)) {
        expect(got[name]).toBeTypeOf("number");
        const error = Math.abs(got[name] - expected);
        expect.soft(error, `${name} of ${file}`).toBeLessThanOrEqual(toleranceOf(name, expected, tuned));
      }
    }
  });
});
