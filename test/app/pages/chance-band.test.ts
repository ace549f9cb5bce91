import { from, lastValueFrom, toArray } from "rxjs";
import { describe, expect, it } from "vitest";
import { mostRejectionsByChance, scoreBand } from "../../../app/pages/common/chance-band.js";
import { rowOf } from "../../../app/pages/common/row.js";
import { rollingIndicators } from "../../../operators/rolling-indicators.js";
import { randomStream } from "../../../src/signal/random.js";
import { reading, tested } from "../../support/readings.js";

const FEEDS = { determinism: ["predictionError"], nonlinearity: ["slopeAsymmetry"] };

async function rowsOfNoise(count, { feeds = FEEDS, hop = 1 } = {}) {
  const random = randomStream(3);
  const noise = (tail) => tested(random.normal(), Array.from({ length: 39 }, random.normal), tail);
  const readings = Array.from({ length: count }, (_, n) =>
    reading("x", n * hop, { predictionError: noise("lower"), slopeAsymmetry: noise("both") }),
  );
  const indicated = await lastValueFrom(from(readings).pipe(rollingIndicators(feeds), toArray()));
  return indicated.map((each) => rowOf(each, feeds));
}

describe("the chance band", () => {
  // Percentiles of two million draws with NumPy.
  it.each([
    [8, 39, false, -0.604, 0.605],
    [8, 39, true, 0.482, 1.217],
    [1, 39, false, -1.712, 1.708],
    [3, 19, false, -1.03, 1.031],
    [3, 19, true, 0.303, 1.563],
  ])("of %i windows with %i surrogates (two-sided: %s) runs from %f to %f", (windows, count, twoSided, ...ends) => {
    for (const [n, end] of scoreBand(windows, count, twoSided).entries()) expect(end).toBeCloseTo(ends[n], 1);
  });

  // From scipy.stats.binom.ppf(0.95, windows, chance).
  it.each([
    [1, 0.05, 0],
    [2, 0.05, 1],
    [8, 0.05, 2],
    [8, 0.04, 1],
    [1000, 0.05, 62],
  ])("of the count among %i windows at a size of %f ends at %i", (windows, chance, most) => {
    expect(mostRejectionsByChance(windows, chance)).toBe(most);
  });

  it.each(["determinism", "nonlinearity"])("leaves a twentieth of the %s of noise on each side", async (name) => {
    const rows = await rowsOfNoise(16_000);
    const share = (test) => rows.filter(test).length / rows.length;
    expect(Math.abs(share((row) => row[`${name}.score`] > row[`${name}.high`]) - 0.05)).toBeLessThan(0.012);
    expect(Math.abs(share((row) => row[`${name}.score`] < row[`${name}.low`]) - 0.05)).toBeLessThan(0.012);
    expect(share((row) => row[`${name}.rejected`] > row[`${name}.limit`] !== row[`${name}.rollingP`] <= 0.05)).toBe(0);
  });

  it("counts only the windows that do not overlap", async () => {
    const row = (await rowsOfNoise(20, { hop: 0.25 })).at(-1);
    expect(row["determinism.windows"]).toBe(2);
    expect(row["determinism.high"]).toBeCloseTo(1.21, 1);
  });

  it("is the exact one alone for an indicator of several measures", async () => {
    const feeds = { ...FEEDS, nonlinearity: ["predictionError", "slopeAsymmetry"] };
    const row = (await rowsOfNoise(8, { feeds })).at(-1);
    expect(row["nonlinearity.limit"]).toBe(2);
    expect(row).not.toHaveProperty(["nonlinearity.high"]);
  });
});
