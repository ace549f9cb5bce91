// Expected values are NumPy's and SciPy's: Wilks' λ from determinants, classes from Mahalanobis distances, and lstsq.
import { describe, expect, it } from "vitest";
import { randomStream } from "../../src/signal/random.js";
import { stepwiseDiscriminant } from "../../src/studies/design/discriminant.js";
import { stepwiseRegression } from "../../src/studies/design/regression.js";
import { upTo } from "../support/readings.js";

const numbers = (text) => text.split(" ").map(Number);
const COLUMNS = Object.entries({
  a: "-0.8 0.11 0.27 -1.73 -0.71 0.83 -1.29 -0.4 1.17 0.03 0.96 -0.84 0.84 -0.4 -0.15 -1.3 -0.97 0.61 -0.05 -0.2",
  b: "-1.32 -0.55 -1.23 -0.08 0.55 -1.64 0.02 -1.09 0.72 0.04 0.12 2.75 2.14 1.49 1.54 0.1 0.16 0.1 2.64 0.95",
  c: "-0.25 -0.78 -0.96 -1.16 -0.06 -0.26 -0.04 -1.36 -2 -1.99 0.74 0.57 -0.61 -0.02 0.1 -1.28 0.42 -0.32 -0.52 0.27",
  d: "-1.17 0.09 0.12 -0.73 0.07 -2.95 -0.28 -1.08 1.13 -0.18 -3.56 3.13 -0.1 -0.2 -1.61 -1.51 -3.46 -2.48 -0.69 -1.93",
  e: "1.14 1.63 0.2 -0.49 0.41 -0.17 -1.05 -1.11 -1.1 -0.26 -0.33 0.64 1.35 -0.36 0.9 -0.36 -1.27 -0.45 -1.84 -0.48",
}).map(([name, text]) => [name, numbers(text)]);
const SCORES = numbers("4.6 6.6 10.6 5.4 7.2 14.7 8.7 9.4 17.4 11 12.6 7.1 9.8 8.9 7.1 5.8 9.7 13.8 13.2 10.8");
const CASES = upTo(20).map((i) => ({ subject: `s${i % 10}`, group: i > 10 ? 1 : 0 }));
const close = (value) => expect.closeTo(value, 9);

describe("stepwise discriminant analysis", () => {
  it("matches NumPy in its steps, its test and both jackknifes", () => {
    const jackknife = {
      table: [
        [10, 0],
        [1, 9],
      ],
      unclassified: 0,
      shareCorrect: 0.95,
    };
    expect(stepwiseDiscriminant(COLUMNS, CASES)).toMatchObject({
      steps: [
        {
          measure: "b",
          unexplained: close(0.5452008999746399),
          f: close(15.015352690792092),
          p: close(0.0011096281447815764),
        },
        {
          measure: "d",
          unexplained: close(0.2326752511174772),
          f: close(22.834126126672917),
          p: close(0.0001746147834831163),
        },
      ],
      wilksLambda: close(0.2326752511174772),
      model: { f: close(28.031603422266723), degrees: [2, 17], p: close(4.143588566801642e-6) },
      pAfterSearch: close(5 * 0.0011096281447815764),
      afterSelection: jackknife,
      withinFolds: jackknife,
    });
  });

  it("is not moved by a measure's unit, by a copy of a measure or by a constant", () => {
    const scaled = COLUMNS.map(([name, values]) => [
      name,
      values.map((value) => (name === "b" ? 1e12 : 1e-12) * (value + 5)),
    ]);
    const result = stepwiseDiscriminant([["flat", Array(20).fill(0.1)], ...scaled, ["copy", scaled[3][1]]], CASES);
    expect(result.steps.map(({ measure }) => measure)).toEqual(["b", "d"]);
    expect(result.afterSelection.shareCorrect).toBe(0.95);
  });

  it("gives finite numbers where one measure separates the groups perfectly", () => {
    const result = stepwiseDiscriminant([...COLUMNS, ["label", CASES.map(({ group }) => group)]], CASES);
    expect(result.steps.map(({ measure }) => measure)).toEqual(["label"]);
    expect(Number.isFinite(result.model.f)).toBe(true);
    expect(result.withinFolds.shareCorrect).toBe(1);
  });

  it("flatters pure noise after selection, but not with selection inside each fold", () => {
    const results = upTo(60).map((seed) => {
      const random = randomStream(seed);
      return stepwiseDiscriminant(
        upTo(25).map((m) => [`m${m}`, CASES.map(() => random.normal())]),
        CASES,
      );
    });
    const meanShare = (jackknifes) =>
      jackknifes.reduce((sum, { shareCorrect }) => sum + shareCorrect, 0) / jackknifes.length;
    expect(meanShare(results.flatMap(({ afterSelection }) => afterSelection ?? []))).toBeGreaterThan(0.7);
    expect(Math.abs(meanShare(results.map(({ withinFolds }) => withinFolds)) - 0.5)).toBeLessThan(0.06);
    expect(results.filter(({ pAfterSearch }) => (pAfterSearch ?? 1) <= 0.05).length).toBeLessThanOrEqual(7);
  });
});

describe("stepwise regression", () => {
  it("matches NumPy in its steps and coefficients", () => {
    expect(stepwiseRegression(COLUMNS, SCORES)).toMatchObject({
      steps: [
        { measure: "a", f: close(26.914133390401737), p: close(6.193223133246684e-5) },
        { measure: "e", f: close(98.2062190847439), p: expect.closeTo(1.7676318515272156e-8, 15) },
      ],
      rSquared: close(0.940862565760682),
      fit: {
        intercept: close(10.089652956914387),
        coefficients: [close(3.4302667048524365), close(-2.1322043384063347)],
      },
    });
  });

  it("has no model where no measure is related", () => {
    expect(stepwiseRegression([COLUMNS[1]], SCORES)).toMatchObject({ steps: [], model: null, rSquared: 0, fit: null });
  });
});
