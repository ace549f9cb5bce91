import { describe, expect, it } from "vitest";
import { recipeOf } from "../../src/model/recipe.js";
import { fourier, magnitudes } from "../../src/signal/fft.js";
import { centred, mean, standardDeviation } from "../../src/signal/moments.js";
import { randomStream } from "../../src/signal/random.js";
import { METHODS } from "../../src/surrogates/catalogue.js";
import { CONTEXT, resonantNoise } from "../support/methods.js";

const amplitudes = (series) => magnitudes(fourier(series.length).forward(centred(series)));

function relativeError(got, wanted) {
  return Math.hypot(...got.map((value, i) => value - wanted[i])) / Math.hypot(...wanted);
}

function correlationAt(series, lag) {
  const x = centred(series);
  return mean(x.subarray(lag).map((value, i) => value * x[i])) / mean(x.map((value) => value * value));
}

const values = (surrogate, series) => expect(surrogate.slice().sort()).toEqual(series.slice().sort());
const valuesClosely = (surrogate, series) =>
  expect(relativeError(centred(surrogate).sort(), centred(series).sort())).toBeLessThan(0.03);
const spectrumWithin = (error) => (surrogate, series) => {
  expect(relativeError(amplitudes(surrogate), amplitudes(series))).toBeLessThan(error);
  expect(mean(surrogate)).toBeCloseTo(mean(series), 8);
};
const correlationRoughly = (surrogate, series) => {
  for (const lag of [1, 3])
    expect(Math.abs(correlationAt(surrogate, lag) - correlationAt(series, lag))).toBeLessThan(0.15);
};
const noCorrelation = (surrogate) => expect(Math.abs(correlationAt(surrogate, 1))).toBeLessThan(0.12);
const onlyItsValues = (surrogate, series) => {
  const known = new Set(series);
  expect(surrogate.every((value) => known.has(value))).toBe(true);
  expect(new Set(surrogate).size).toBeGreaterThan(series.length / 4);
};

const PROMISES = {
  shuffle: [values, noCorrelation],
  fourier: [spectrumWithin(1e-9)],
  aaft: [values, correlationRoughly],
  iaaft: [values, spectrumWithin(0.03)],
  iaaftSpectrum: [valuesClosely, spectrumWithin(1e-9)],
  pseudoPeriodic: [onlyItsValues, correlationRoughly],
  attractorTrajectory: [onlyItsValues, correlationRoughly],
  truncatedFourier: [spectrumWithin(0.1)],
  wavelet: [values, spectrumWithin(0.03)],
};

const skewed = (length) => resonantNoise(length).map((value) => 100 + 40 * Math.exp(value / 40));

describe.each(Object.keys(METHODS))("%s", (name) => {
  const generatorFor = (series, tuned = true) => {
    const generate = METHODS[name]({}).prepare(series, { ...CONTEXT, tuned });
    return (seed) => generate(randomStream(seed)).slice();
  };

  it.each([
    [2048, true],
    [1000, true],
    [1009, true],
    [1024, false],
  ])("keeps what it must at length %i (tuned: %s), and follows its random stream alone", (length, tuned) => {
    const series = skewed(length);
    const [first, second, again] = [1, 2, 1].map(generatorFor(series, tuned));
    expect(series).toEqual(skewed(length));
    expect(again).toEqual(first);
    for (const other of [second, series]) expect(relativeError(centred(first), centred(other))).toBeGreaterThan(0.8);
    for (const surrogate of [first, second]) {
      expect(surrogate).toHaveLength(length);
      for (const keeps of PROMISES[name]) keeps(surrogate, series);
    }
  });

  it("gives the same surrogate whatever was computed before", () => {
    const before = generatorFor(skewed(256))(1);
    generatorFor(skewed(512))(2);
    expect(generatorFor(skewed(256))(1)).toEqual(before);
  });

  it.each([
    ["flat", () => 3],
    ["two-valued", (_, i) => i % 2],
    ["one-spike", (_, i) => Number(i === 40)],
    ["ramp", (_, i) => i],
  ])("gives finite surrogates of a %s series of the shortest window", (_, sample) => {
    const surrogate = generatorFor(new Float64Array(64).map(sample))(1);
    expect(surrogate.filter(Number.isFinite)).toHaveLength(64);
  });

  it("can be built again from its recipe, and refuses an unknown option", () => {
    const recipe = recipeOf(METHODS[name]({}));
    expect(recipe.name).toBe(name);
    expect(recipeOf(METHODS[name](recipe.options))).toEqual(recipe);
    expect(() => METHODS[name]({ colour: 1 })).toThrow(/no option colour/);
  });
});

describe("methods that keep a course over time", () => {
  const surrogateOf = (name, series) => METHODS[name]({}).prepare(series, CONTEXT)(randomStream(1));
  const quarters = (series, of) => [0, 1, 2, 3].map((n) => of(series.subarray(512 * n, 512 * (n + 1))));

  it("truncatedFourier keeps a trend, which fourier does not", () => {
    const drifting = resonantNoise(2048).map((value, i) => value + 100 * (i / 2048) ** 2);
    const error = (name) => relativeError(quarters(surrogateOf(name, drifting), mean), quarters(drifting, mean));
    expect(error("truncatedFourier")).toBeLessThan(0.01);
    expect(error("fourier")).toBeGreaterThan(0.2);
  });

  it("wavelet keeps a swelling amplitude, which iaaft does not", () => {
    const swelling = resonantNoise(2048).map((value, i) => value * (1 + 5 * Math.sin((Math.PI * i) / 2048) ** 4));
    const sizes = (series) => quarters(series, standardDeviation);
    const error = (name) => relativeError(sizes(surrogateOf(name, swelling)), sizes(swelling));
    expect(error("wavelet")).toBeLessThan(0.15);
    expect(error("iaaft")).toBeGreaterThan(0.25);
  });
});
