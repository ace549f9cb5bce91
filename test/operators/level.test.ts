import fc from "fast-check";
import { expect, it } from "vitest";
import * as op from "../../operators/index.js";
import { fromArrays } from "../../sources/from-arrays.js";
import { fourier, inlineExecutor, levelled, resolveProfile, totalPower } from "../../src/index.js";
import { levelPlain } from "../../src/kernels/level-plain.js";
import { levelTuned } from "../../src/kernels/level-tuned.js";
import { variance } from "../../src/signal/moments.js";
import { collect, eegNoise, segmentsOf, sine } from "../support/signals.js";

const executor = inlineExecutor();
const swelling = (samples) => samples.map((value, i) => value * Math.exp(i / 1000));

it("gives a swelling sine the amplitude of one with unit power", async () => {
  const [{ samples }] = await collect(segmentsOf(swelling(sine(2048, 8)), { samples: 2048 }).pipe(op.level()));
  for (const at of [512, 1024, 1536]) expect(Math.max(...samples.subarray(at, at + 32))).toBeCloseTo(Math.SQRT2, 1);
});

it("levels alike on the tuned and the plain path", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 64, max: 900 }),
      fc.double({ min: 1, max: 70, noNaN: true }),
      fc.nat(),
      (length, sigma, seed) => {
        const samples = swelling(eegNoise(length, seed, 64)).map((value) => 40 * value + 1000);
        const plain = levelPlain(samples, sigma);
        expect(Math.max(...levelTuned(samples, sigma).map((value, i) => Math.abs(value - plain[i])))).toBeLessThan(
          1e-3,
        );
      },
    ),
    { numRuns: 40 },
  );
});

it("wraps any method by hand, treats window and surrogates alike, and leaves untested measures their scale", async () => {
  const samples = swelling(eegNoise(2048)).map((value) => 30 * value);
  const power = { name: "power", tail: "both", of: (series) => variance(series) };
  const [{ measures }] = await collect(
    segmentsOf(samples, { samples: 2048 }).pipe(
      op.level(),
      op.fanOutSurrogates({ method: levelled(fourier()), count: 5 }),
      op.reduceMeasures([power, totalPower()], { executor }),
    ),
  );
  for (const value of [measures.power.value, ...measures.power.surrogateValues]) expect(value).toBeCloseTo(1, 1);
  expect(measures.totalPower.value / variance(samples)).toBeCloseTo(1, 2);
});

it("scalp gives the same values and much the same z without the kernels", async () => {
  const source = fromArrays([swelling(eegNoise(2560))], { samplingRate: 256 });
  const [[tuned], [plain]] = await Promise.all(
    [true, false].map((each) => collect(source.pipe(op.analyze(resolveProfile("scalp"), { executor, tuned: each })))),
  );
  expect(tuned.measures.predictionError.value).toBeCloseTo(plain.measures.predictionError.value, 3);
  expect(Math.abs(tuned.determinism.z - plain.determinism.z)).toBeLessThan(0.6);
});
