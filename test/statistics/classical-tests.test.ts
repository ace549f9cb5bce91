// Expected values are SciPy 1.17's.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { signedRankTest } from "../../src/statistics/signed-rank.js";
import { holm, oneSampleT, welchT } from "../../src/statistics/t-tests.js";
import { clopperPearson } from "../../src/studies/calibration.js";
import { upTo } from "../support/readings.js";

const TIED = [1, -1, 2, 2, 0, -3, 4, 4, 4, 5];

describe("Wilcoxon's signed-rank test", () => {
  it.each([
    ["few pairs", [6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75], 2.0446626032894333, 0.041259765625],
    ["few pairs with ties and a zero", TIED, 1.9055722693613237, 0.05859375],
    ["more pairs with ties", [...TIED, -2, 3, 3, 1, 6, -1, 0, 2], 2.4157881506175096, 0.015701193597107387],
    ["a hundred pairs", upTo(100).map((i) => (((i - 1) * 37) % 101) - 62), -3.6701430952790157, 0.00024241472575292538],
    ["a far tail", upTo(100).map((i) => -i), -8.681770230106196, 3.896559845095909e-18],
  ])("matches SciPy on %s", (_, differences, z, p) => {
    const test = signedRankTest(differences);
    expect(test.z).toBeCloseTo(z, 10);
    expect(test.p / p).toBeCloseTo(1, 9);
  });

  it("makes no test where no pair differs", () => {
    expect(signedRankTest([0, 0])).toEqual({ pairs: 0, z: null, p: null });
  });

  it("turns Z and keeps p when the pairs are swapped", () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: -9, max: 9 }), { maxLength: 60, size: "max" }), (differences) => {
        const [test, swapped] = [1, -1].map((sign) => signedRankTest([1, ...differences].map((each) => sign * each)));
        expect(swapped.z).toBeCloseTo(-test.z, 12);
        expect(swapped.p).toBeCloseTo(test.p, 12);
      }),
    );
  });
});

describe("t tests", () => {
  const first = [5.1, 4.9, 6.2, 5.8, 6.0, 5.5, 5.3, 6.4];
  const close = (value) => expect.closeTo(value, 10);

  it("matches SciPy on one sample", () => {
    expect(oneSampleT(first.map((value) => value - 5.2))).toEqual({
      mean: close(0.45),
      standardError: close(0.1899247971472619),
      t: close(2.3693588555004936),
      degrees: 7,
      p: close(0.049653015227816635),
    });
  });

  it("matches SciPy on two samples of different variance", () => {
    expect(welchT(first, [4.2, 5.0, 5.1, 4.4, 6.1, 4.0])).toMatchObject({
      t: close(2.3099466880047923),
      degrees: close(8.490920799864007),
      p: close(0.04789120298339029),
    });
  });

  it("makes no test of one value, or of values that do not vary", () => {
    expect(oneSampleT([1])).toBeUndefined();
    expect(oneSampleT([0.1, 0.1, 0.1])).toMatchObject({ t: null, p: null });
    expect(welchT([1, 1], [2, 2])).toMatchObject({ t: null, p: null, degrees: 2 });
  });

  it("corrects p-values as Holm does, and passes over those that are missing", () => {
    expect(holm([0.01, 0.04, null, 0.03, 0.005])).toEqual([close(0.03), close(0.06), null, close(0.06), close(0.02)]);
  });
});

it.each([
  [10, 200, 0.024234165472108292, 0.09002753770155869],
  [0, 50, 0, 0.07112173646420458],
  [50, 50, 0.9288782635357954, 1],
  [96, 200, 0.4090139996380063, 0.5515876013394261],
])("gives SciPy's Clopper–Pearson interval for %i of %i", (successes, trials, low, high) => {
  expect(clopperPearson(successes, trials)).toEqual([expect.closeTo(low, 9), expect.closeTo(high, 9)]);
});
