import { from } from "rxjs";
import { expect, it } from "vitest";
import { rollingIndicators } from "../../operators/rolling-indicators.js";
import { reading, tested, upTo } from "../support/readings.js";
import { collect } from "../support/signals.js";

const withError = (window, value, more) => reading("a", window, { predictionError: tested(value) }, more);
const lastOf = async (readings, options) => (await collect(from(readings).pipe(rollingIndicators(options)))).at(-1);
// The numbers from 1 to 39 have mean 20 and this sample SD.
const SD = Math.sqrt(130);

it("counts rejections among the last eight measured windows", async () => {
  const values = [0, 0, 0, 0, 0, 20, 20, 20, 20, 0];
  const gap = reading("a", 10, {}, { status: "gap" });
  const readings = values.map((value, window) => withError(window === 9 ? 11 : window, value)).toSpliced(9, 0, gap);
  expect((await lastOf(readings)).determinism).toEqual({
    z: expect.closeTo(20 / SD, 12),
    p: 0.025,
    // scipy.stats.binom.sf(3, 8, 0.05)
    rolling: {
      score: expect.closeTo(10 / SD, 12),
      rejected: 4,
      windows: 8,
      chance: 0.05,
      p: expect.closeTo(0.00037175136718750005, 15),
    },
  });
});

it("keeps channels apart, and forgets a recording that starts again", async () => {
  expect((await lastOf([withError(0, 0), withError(1, 0, { channel: "Pz" })])).determinism.rolling.windows).toBe(1);
  expect((await lastOf([withError(0, 0), withError(1, 0), withError(0, 0)])).determinism.rolling.windows).toBe(1);
});

it("rests p on the windows that do not overlap", async () => {
  const halfHops = upTo(4).map((window) => withError(window / 2, 0));
  expect((await lastOf(halfHops)).determinism.rolling).toMatchObject({
    rejected: 4,
    p: expect.closeTo(0.0025, 12),
    independent: { rejected: 2, windows: 2 },
  });
});

it("states the true size of a test with few surrogates", async () => {
  const measures = { predictionError: tested(0, upTo(29)), slopeAsymmetry: tested(0, upTo(29), "both") };
  const { determinism, nonlinearity } = await lastOf([reading("a", 0, measures)]);
  expect([determinism.rolling.chance, nonlinearity.rolling.chance, nonlinearity.rolling.p]).toEqual([1 / 30, 0, 1]);
});

it("lets a family's name stand for its parts", async () => {
  const measures = { "kaplanSlope.m4": tested(99, upTo(39), "upper"), kaplanSlopeOther: tested(1) };
  expect((await lastOf([reading("a", 0, measures)], { determinism: ["kaplanSlope"] })).determinism.z).toBeCloseTo(
    79 / SD,
    12,
  );
});
