import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { bandPass, decimate, gaussianize, removeHum, trimEndpoints } from "../../operators/index.js";
import { matchEndpoints } from "../../src/signal/endpoints.js";
import { collect, eegNoise, segmentsOf, series, sine, whiteNoise } from "../support/signals.js";

const through = async (samples, operator, options = { samples: samples.length }, rate = 256) =>
  (await collect(segmentsOf(samples, options, rate).pipe(operator)))[0];

describe("bandPass", () => {
  const mixture = series(1024, (i) => Math.sin(i * 0.11) + 0.5 * Math.sin(i * 1.3) + ((i * 7919) % 13) / 13 + 3);

  // scipy.signal.sosfiltfilt(butter(…), x - x.mean(), padtype="even") at samples 0, 1, 500 and 1023
  it.each([
    [
      { lowHz: 0.5, highHz: 45 },
      [-0.054079233711104166, -0.06259009973067574, -0.8339652207548093, -0.6991205514130683],
    ],
    [{ highHz: 20, highOrder: 3 }, [0.10891111231332438, 0.13147082130001897, -0.958923733591231, -0.6359073472093523]],
  ])("matches SciPy for %j", async (options, expected) => {
    const { samples } = await through(mixture, bandPass(options));
    expect([0, 1, 500, 1023].map((i) => samples[i])).toEqual(expected.map((value) => expect.closeTo(value, 9)));
  });

  it("halves a sine at the cut-off without shifting it", async () => {
    const input = sine(1024, 45);
    const { samples } = await through(input, bandPass({ highHz: 45 }));
    for (let i = 400; i < 420; i++) expect(samples[i]).toBeCloseTo(input[i] / 2, 6);
  });

  it("leaves out a cut-off at the Nyquist frequency", async () => {
    const [both, highPass] = [{ lowHz: 1, highHz: 45 }, { lowHz: 1 }].map((options) =>
      through(mixture, bandPass(options), undefined, 90),
    );
    expect((await both).samples).toEqual((await highPass).samples);
  });

  it("refuses cut-offs in the wrong order", () => {
    expect(() => bandPass({ lowHz: 50, highHz: 45 })).toThrow("bandPass: lowHz must be below highHz");
  });
});

it("decimate keeps every nth sample and says so in rate and length", async () => {
  const result = await through(
    series(1100, (i) => i),
    decimate(),
    { samples: 1024, slackSamples: 40 },
    1000,
  );
  expect([result.samplingRate, result.length, result.samples.length, result.samples[3]]).toEqual([250, 256, 266, 12]);
});

it("gaussianize gives normal quantiles, whatever monotonic distortion came before", async () => {
  const noise = whiteNoise(64);
  const { samples } = await through(noise, gaussianize());
  expect(Math.max(...samples)).toBeCloseTo(2.41755902, 7);
  expect(samples.indexOf(Math.max(...samples))).toBe(noise.indexOf(Math.max(...noise)));
  expect((await through(noise.map(Math.exp), gaussianize())).samples).toEqual(samples);
});

describe("trimEndpoints", () => {
  it("moves the window, and its time, to where the ends repeat", async () => {
    const samples = whiteNoise(200).copyWithin(128 + 37, 37, 42);
    const result = await through(samples, trimEndpoints(), { samples: 128, slackSamples: 72 });
    expect([result.start, result.gridStart, result.samples]).toEqual([37 / 256, 0, samples.slice(37, 165)]);
  });

  it("takes the first start with an ordinary jump and like slopes", () => {
    expect(matchEndpoints("slopeSign", Float64Array.of(-9, 0, 1, 2, 1, 0, 1, 2), 6)).toEqual({ offset: 1 });
  });

  it("falls back on the least jump, and notes it", async () => {
    const result = await through(series(80, Math.sqrt), trimEndpoints({ rule: "slopeSign" }), {
      samples: 64,
      slackSamples: 16,
    });
    expect([result.start * 256, result.notes]).toEqual([16, [expect.stringContaining("least jump")]]);
  });

  it("finds the least jump plus slip", () => {
    const cost = (w) => {
      const centre = w.reduce((a, b) => a + b) / w.length;
      const power = w.reduce((total, value) => total + (value - centre) ** 2, 0);
      return ((w[0] - w.at(-1)) ** 2 + (w[1] - w[0] - (w.at(-1) - w.at(-2))) ** 2) / power;
    };
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const samples = whiteNoise(100, seed);
        const costs = Array.from({ length: 37 }, (_, i) => cost(samples.subarray(i, i + 64)));
        expect(matchEndpoints("jumpAndSlip", samples, 64).offset).toBe(costs.indexOf(Math.min(...costs)));
      }),
    );
  });

  it.each(["mismatch", "slopeSign", "jumpAndSlip"])("%s leaves a window without slack where it is", (rule) => {
    expect(matchEndpoints(rule, whiteNoise(64), 64).offset).toBe(0);
  });
});

describe("removeHum", () => {
  it("takes off over 99% of a strong hum near either mains frequency, at any rate", async () => {
    const hums = fc.record({
      mainsHz: fc.constantFrom(50, 60),
      off: fc.integer({ min: -40, max: 40 }),
      rate: fc.constantFrom(173.61, 256, 1000),
      seed: fc.nat(),
    });
    await fc.assert(
      fc.asyncProperty(hums, async ({ mainsHz, off, rate, seed }) => {
        const clean = eegNoise(Math.round(10 * rate), seed, rate).map((value, i) => value + 5000 + i / rate);
        const hummed = clean.map(
          (value, i) => value + 5 * Math.sin((2 * Math.PI * (mainsHz + off / 100) * i) / rate + seed),
        );
        const { samples, notes } = await through(hummed, removeHum(), undefined, rate);
        expect(notes).toEqual([`removed ${mainsHz} Hz mains hum`]);
        expect(Math.max(...samples.map((value, i) => Math.abs(value - clean[i])))).toBeLessThan(0.05);
      }),
    );
  });

  it.each([
    ["EEG-like noise", eegNoise(2560)],
    ["white noise", whiteNoise(2560)],
    ["a strong rhythm elsewhere", sine(2560, 47)],
  ])("leaves %s as it is", async (_, input) => {
    expect((await through(input, removeHum())).samples).toEqual(input);
  });
});
