import { describe, expect, it } from "vitest";
import { aaft, attractorTrajectory, gkaNoise, pseudoPeriodic } from "../../src/index.js";
import { mean } from "../../src/signal/moments.js";
import { randomStream } from "../../src/signal/random.js";
import { neighbourhoodsOf } from "../../src/surrogates/neighbourhoods.js";
import { CONTEXT, resonantNoise, resultsOf, systemSeries } from "../support/methods.js";

const EMBEDDING = { dimension: 3, delaySamples: 8 };
const rossler = (samples = 1000) => systemSeries({ system: "rosslerBroadband", samples, noise: 0.05 });

/** Fifty surrogates, each as the places in the series that its samples come from. */
function walksOf(method, series) {
  const places = new Map(Array.from(series, (value, i) => [value, i]));
  const generate = method.prepare(series, CONTEXT);
  return Array.from({ length: 50 }, (_, seed) =>
    Array.from(generate(randomStream(seed)), (value) => places.get(value)),
  );
}

const jumpsOf = (walk) => walk.slice(1).map((place, i) => Number(place !== walk[i] + 1));

describe("attractor trajectory surrogates", () => {
  it.each([
    [0.35, EMBEDDING, 1000],
    [0.35, {}, 1000],
    [0.35, EMBEDDING, 3000],
    [0.1, { jumpProbability: 0.1 }, 1000],
    [0.8, { jumpProbability: 0.8 }, 1000],
  ])("jump at %f ± 0.03 with %j on %i samples", async (rate, options, samples) => {
    const walks = walksOf(attractorTrajectory(options), await rossler(samples));
    expect(Math.abs(mean(walks.flatMap(jumpsOf)) - rate)).toBeLessThan(0.03);
  });

  it("are not trapped by an artefact at the window's end", async () => {
    const series = (await rossler()).map((value, i) => value + Math.max(0, i - 940));
    for (const walk of walksOf(attractorTrajectory(EMBEDDING), series))
      expect(walk.filter((place) => place > 940).length).toBeLessThan(300);
  });

  it("report the embedding that was estimated for them", async () => {
    const { details } = (await resultsOf(await rossler(), [gkaNoise()], { method: attractorTrajectory(), count: 2 }))
      .gkaNoise;
    // Small 2003 finds 3 and 8.
    expect(details.surrogateDimension).toBe(3);
    expect(Math.abs(details.surrogateDelaySamples - 8)).toBeLessThanOrEqual(1);
    expect(details.jumpProbability).toBeCloseTo(0.35, 2);
  });

  it("say so when the embedding is longer than the window", () => {
    const method = attractorTrajectory({ dimension: 10, delaySamples: 10 });
    expect(() => method.prepare(resonantNoise(64), CONTEXT)).toThrow(/64 samples are too few/);
  });

  it("keep the very nearest neighbours where a window is too long to keep all", () => {
    const series = resonantNoise(4000);
    const { distances } = neighbourhoodsOf(series, { dimension: 1, delaySamples: 1 })[0];
    const all = Float32Array.from(series.subarray(1, -1), (value) => Math.abs(value - series[0])).sort();
    expect(distances.length).toBeLessThan(2000);
    expect(distances.slice().sort()).toEqual(all.slice(0, distances.length));
  });
});

describe("pseudo-periodic surrogates", () => {
  it("copy more runs of two than walks that jump less or more often", async () => {
    const series = await rossler();
    const runsOfTwo = (method) =>
      mean(
        walksOf(method, series).map(
          (walk) =>
            jumpsOf(walk)
              .join("")
              .match(/10(?=1)/g).length,
        ),
      );
    const most = runsOfTwo(pseudoPeriodic(EMBEDDING));
    for (const jumpProbability of [0.5, 0.85])
      expect(most).toBeGreaterThan(runsOfTwo(attractorTrajectory({ ...EMBEDDING, jumpProbability })));
  });
});

describe("AAFT surrogates", () => {
  it("put no trend into independent noise of two values", () => {
    const random = randomStream(1);
    const surrogate = aaft().prepare(
      new Float64Array(4096).map(() => Math.sign(random.normal())),
      CONTEXT,
    )(random);
    expect(Math.abs(mean(surrogate.subarray(1).map((value, i) => value * surrogate[i])))).toBeLessThan(0.06);
  });
});
