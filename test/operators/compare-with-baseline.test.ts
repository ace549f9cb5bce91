import fc from "fast-check";
import { from, lastValueFrom } from "rxjs";
import { expect, it } from "vitest";
import { compareWithBaseline } from "../../operators/compare-with-baseline.js";
import { quantile } from "../../src/signal/moments.js";
import { channelReadings } from "../support/alarm-readings.js";

const lastOf = (values, options) => lastValueFrom(from(channelReadings([values])).pipe(compareWithBaseline(options)));

it("gives the median and scaled MAD of earlier windows alone, as SciPy does", async () => {
  const { lineLength } = (await lastOf([3, 1, 4, 1, "gap", 5, 9, 2, 6, 14])).deviations;
  expect(lineLength).toMatchObject({ median: 3.5, ratio: 4 });
  expect(lineLength.spread).toBeCloseTo(2.965204437011204, 12);
  expect(lineLength.spreads).toBeCloseTo(10.5 / 2.965204437011204, 12);
});

it("says that it is learning, and gives no deviation meanwhile", async () => {
  const { baseline, deviations } = await lastOf([1, 2, 3]);
  expect([baseline, deviations]).toEqual(["learning", {}]);
});

it("uses only the windows inside a reference stretch", async () => {
  const reading = await lastOf([100, 1, 2, 3, 100, 100, 8], { reference: { fromSeconds: 8, toSeconds: 32 } });
  expect(reading.deviations.lineLength.ratio).toBe(4);
});

it("agrees with sorting the last windows anew", () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.integer({ min: 1, max: 20 }), { minLength: 5, maxLength: 30 }), async (values) => {
      const recent = values.slice(0, -1).slice(-9);
      const median = quantile(recent, 0.5);
      const mad = quantile(
        recent.map((value) => Math.abs(value - median)),
        0.5,
      );
      const { lineLength } = (await lastOf(values, { seconds: 72 })).deviations;
      expect(lineLength.median).toBe(median);
      expect(lineLength.spread).toBeCloseTo(1.4826 * mad, 3);
    }),
  ));
