import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { binomialUpperTail } from "../../src/statistics/binomial.js";
import { indicatorTest } from "../../src/statistics/indicator.js";
import { rankTest } from "../../src/statistics/rank-test.js";
import { upTo } from "../support/readings.js";
import { whiteNoise } from "../support/signals.js";

describe("rankTest", () => {
  it.each([
    [0, "lower", 1, 0.025],
    [0, "both", 1, 0.05],
    [0, "upper", 1, 1],
    [2.5, "lower", 3, 0.075],
    [40, "upper", 40, 0.025],
    [20.5, "both", 21, 1],
    [1, "lower", 2, 0.05],
    [39, "upper", 39, 0.05],
  ])("puts %s, %s tail, at rank %s with p %s", (value, tail, rank, p) => {
    expect(rankTest(value, upTo(39), tail)).toMatchObject({ rank, p, count: 39 });
  });

  it("never rejects on ties, and has no z without spread", () => {
    expect(rankTest(0.1, Array(39).fill(0.1), "lower")).toMatchObject({ rank: 40, p: 1, z: null });
  });

  it("leaves undefined surrogates out instead of counting them as zero", () => {
    expect(rankTest(1, [null, 2, 4], "lower")).toMatchObject({ count: 2, surrogateMean: 3, p: 1 / 3 });
    expect(rankTest(1, [null], "lower")).toEqual({ value: 1, reason: expect.any(String) });
  });
});

it("a joint indicator rejects exactly 2 of 40 series that take turns as the window", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const measures = ["lower", "upper", "both"].map((tail, m) => ({
        tail,
        values: [...whiteNoise(40, 3 * seed + m)],
      }));
      const asWindow = (series) =>
        indicatorTest(measures.map(({ tail, values }) => rankTest(values[series], values.toSpliced(series, 1), tail)));
      expect(upTo(40).filter((series) => asWindow(series - 1).p <= 0.05)).toHaveLength(2);
    }),
  );
});

// scipy.stats.binom.sf(k - 1, n, chance)
it.each([
  [1, 8, 0.05, 0.3365795687109375],
  [89, 100, 0.025, 2.8069129346025007e-129],
  [37, 100, 0.025, 3.8364698954052037e-33],
])("the chance of at least %s in %s at %s keeps its digits", (successes, trials, chance, expected) => {
  expect(binomialUpperTail(successes, trials, chance) / expected).toBeCloseTo(1, 9);
});
