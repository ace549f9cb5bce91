import { describe, expect, it } from "vitest";
import { fromArrays } from "../../sources/from-arrays.js";
import { simulateSystem } from "../../sources/simulated/simulate-system.js";
import { cautionsOf } from "../../src/profiles/cautions.js";
import { resolveProfile } from "../../src/profiles/resolve.js";
import { readingsOf, resonantNoise } from "../support/methods.js";
import { noShared, sharedSeries } from "../support/needs.js";

const noise = () => fromArrays([resonantNoise(2560)], { samplingRate: 256 });

describe("jeong", () => {
  const parameters = { ctm: { dimension: 7, delaySamples: 15 } };
  const smoothnessOf = async (source) => (await readingsOf(source, "jeong", { parameters }))[0].measures.smoothness;

  it.skipIf(noShared)("finds the Lorenz reference series smooth", async () => {
    const lorenz = fromArrays([sharedSeries("synthetic/lorenz.txt")], { samplingRate: 100 });
    expect((await smoothnessOf(lorenz)).value).toBeLessThan(0.3);
  });

  it("gives the embedding of ctm to the other two measures, unless they have their own", () => {
    const resolved = resolveProfile("jeong", {
      parameters: { ...parameters, angleEntropy: { dimension: 3 } },
    }).parameters;
    expect(resolved.smoothness).toMatchObject({ dimension: 7, delaySamples: 15 });
    expect(resolved.angleEntropy).toEqual({ dimension: 3, delaySamples: 15 });
  });

  it.each(["lorenz", "rossler", "vanDerPol"])("finds %s smooth and deterministic", async (system) => {
    const { value, verdict } = await smoothnessOf(simulateSystem({ system }));
    expect(value).toBeLessThan(0.3);
    expect(verdict).toBe("deterministic");
  });

  it.each([1, 2, 3])("finds dice noise of seed %i stochastic", async (seed) => {
    const { value, verdict } = await smoothnessOf(simulateSystem({ system: "dice", seed }));
    expect(value).toBeGreaterThan(0.7);
    expect(verdict).toBe("stochastic");
  });
});

describe("ehlers", () => {
  it("tests 25 measures against 39 surrogates, reports five more, and feeds both indicators", async () => {
    const [{ measures, determinism, nonlinearity }] = await readingsOf(noise(), "ehlers");
    expect(Object.values(measures).map((result) => result.surrogateValues?.length)).toEqual([
      ...Array(25).fill(39),
      ...Array(5).fill(undefined),
    ]);
    expect([determinism.rolling.windows, nonlinearity.rolling.windows]).toEqual([1, 1]);
  });

  it("gives a single part the result that it has within its family", async () => {
    const measuresWith = async (measures) => {
      const overrides = { measures, surrogates: { count: 3 }, parameters: { kaplanSlope: { delaySamples: 3 } } };
      return (await readingsOf(noise(), "ehlers", overrides))[0].measures;
    };
    const parts = ["kaplanSlope.m4", "redundancy.m4.r0.5"];
    const families = await measuresWith(["kaplanSlope", "redundancy"]);
    expect(await measuresWith(parts)).toEqual(Object.fromEntries(parts.map((part) => [part, families[part]])));
  });

  it("takes parts that the paper lacks", async () => {
    const parts = ["onePercentRadius.m4", "onePercentRadius.m6", "onePercentRadius.m8"];
    const [{ measures }] = await readingsOf(noise(), "ehlers", { measures: parts, surrogates: { count: 0 } });
    const [four, six, eight] = parts.map((part) => measures[part].value);
    expect(four < six && six < eight).toBe(true);
  });

  it.each([
    ["kaplanSlope.4", /must be written like m4/],
    ["kaplanSlope.m99", /from 1 to 64/],
    ["redundancy.m4", /must be written like m4.r0.5/],
    ["ctm.m4", /ctm has no parts/],
    ["kaplan.m4", /no measure "kaplan.m4"/],
  ])("refuses the measure %s", (name, message) => {
    expect(() => resolveProfile("ehlers", { measures: [name] })).toThrow(message);
  });
});

describe("small", () => {
  it.each([0.05, 0.1])("recovers a noise level of %f on the Hénon map within 0.02", async (level) => {
    const henon = simulateSystem({ system: "henon", samples: 3000, noise: level });
    const readings = await readingsOf(henon, "small", { surrogates: { count: 0 } });
    expect(readings).toHaveLength(3);
    for (const { measures } of readings) {
      expect(Math.abs(measures.gkaNoise.value - level)).toBeLessThan(0.02);
      // Grassberger and Procaccia 1983 give 1.21.
      expect(Math.abs(measures.gkaDimension.value - 1.21)).toBeLessThan(0.15);
    }
  });

  it("gives the distribution of each invariant over 500 surrogates, and no indicator", async () => {
    const [reading] = await readingsOf(
      simulateSystem({ system: "rosslerBroadband", samples: 1000, noise: 0.05 }),
      "small",
    );
    expect(Object.values(reading.measures).map(({ count }) => count)).toEqual([500, 500, 500]);
    expect([reading.determinism, reading.nonlinearity]).toEqual([undefined, undefined]);
  });
});

describe("cautions", () => {
  const using = (method) => ({ surrogates: { method } });

  it.each([
    ["monitor", {}, []],
    ["andrzejak", {}, []],
    ["ehlers", {}, []],
    ["jeong", {}, [/ctm, angleEntropy, smoothness against iaaft .*white noise/]],
    ["jeong", { surrogates: { count: 0 } }, []],
    ["jeong", using("iaaftSpectrum"), [/against iaaftSpectrum .*ends/]],
    ["jeong", { parameters: { iaaft: { exact: "spectrum" } } }, [/against iaaftSpectrum/]],
    ["jeong", { measures: ["slopeAsymmetry"] }, [/no two-sided test/]],
    ["monitor", using("aaft"), [/predictionError against aaft/]],
    ["monitor", { measures: ["ctm"] }, [/ctm against iaaft/]],
    ["monitor", { surrogates: { count: 9 } }, [/no test can reach/]],
    ["monitor", { surrogates: { count: 9 }, measures: ["lineLength"] }, []],
    ["jeong", using("pseudoPeriodic"), [/ctm, angleEntropy, smoothness against pseudoPeriodic/]],
    ["small", { measures: ["gkaDimension"] }, []],
    ["small", {}, [/gkaEntropy, gkaNoise against attractorTrajectory .*jumps add entropy/]],
  ])("for %s with %j are %s", (name, overrides, wanted) => {
    expect(cautionsOf(resolveProfile(name, overrides))).toEqual(
      wanted.map((pattern) => expect.stringMatching(pattern)),
    );
  });
});
