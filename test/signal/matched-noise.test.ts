import { describe, expect, it } from "vitest";
import { matchedNoise, spectrumEstimate } from "../../src/signal/matched-noise.js";
import { variance } from "../../src/signal/moments.js";
import { randomStream } from "../../src/signal/random.js";

const [WINDOW, SAMPLES] = [1024, 2 ** 17];

/** x[i] = 0.9 x[i-1] + noise: its variance is scale² / 0.19, and its autocorrelation 0.9 to the lag. */
function autoregression(scale) {
  const random = randomStream(7);
  let last = 0;
  return new Float64Array(SAMPLES).map(() => {
    last = 0.9 * last + scale * random.normal();
    return last;
  });
}

function noiseLike(series, resolution) {
  const estimate = spectrumEstimate(WINDOW);
  for (let start = 0; start < SAMPLES; start += WINDOW) estimate.add(series.subarray(start, start + WINDOW));
  const blocks = matchedNoise(estimate.power(), resolution, randomStream(1));
  const noise = new Float64Array(SAMPLES);
  for (let start = 0; start < SAMPLES; start += WINDOW) noise.set(blocks.next().value, start);
  return noise;
}

const correlation = (series, lag) =>
  series.subarray(lag).reduce((sum, value, i) => sum + value * series[i], 0) / (series.length - lag) / variance(series);
const steps = (series) => series.subarray(1).map((value, i) => value - series[i]);

describe("noise with a recording's spectrum", () => {
  const noise = noiseLike(autoregression(1), 0);

  it("has the variance and autocorrelation of the process", () => {
    expect(variance(noise) * 0.19).toBeCloseTo(1, 1);
    for (const lag of [1, 5, 20]) expect(correlation(noise, lag)).toBeCloseTo(0.9 ** lag, 1);
  });

  it("has no period, and no seams between its blocks", () => {
    for (const lag of [WINDOW / 2, WINDOW, 2 * WINDOW]) expect(Math.abs(correlation(noise, lag))).toBeLessThan(0.04);
    const atSeams = steps(noise).filter((_, i) => (i + 1) % WINDOW === 0);
    expect(variance(atSeams) / variance(steps(noise))).toBeLessThan(1.5);
  });

  it("is rounded to the resolution, without adding the noise of rounding twice", () => {
    const rounded = autoregression(0.6).map(Math.round);
    const simulated = noiseLike(rounded, 1);
    expect(simulated.every(Number.isInteger)).toBe(true);
    // Twice would make this 1.3.
    expect(variance(steps(simulated)) / variance(steps(rounded))).toBeCloseTo(1, 1);
  });
});
