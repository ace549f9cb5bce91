import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { closePairsPlain } from "../../src/kernels/close-pairs-plain.js";
import { closePairsTuned } from "../../src/kernels/close-pairs-tuned.js";
import { arrange, iaaftLoopPlain } from "../../src/kernels/iaaft-plain.js";
import { iaaftLoopTuned } from "../../src/kernels/iaaft-tuned.js";
import { pffft } from "../../src/kernels/pffft.js";
import { predictionSquaresPlain, referenceCount } from "../../src/kernels/prediction-plain.js";
import { predictionSquaresTuned } from "../../src/kernels/prediction-tuned.js";
import { fourier, magnitudes } from "../../src/signal/fft.js";
import { centred, standardDeviation } from "../../src/signal/moments.js";
import { randomStream, shuffleInPlace } from "../../src/signal/random.js";
import { eegNoise, series, whiteNoise } from "../support/signals.js";

const between = (min, max) => fc.integer({ min, max });

const SHAPES = {
  smooth: eegNoise,
  white: whiteNoise,
  tied: (length, seed) => eegNoise(length, seed).map((value) => Math.round(2 * value)),
  periodic: (length, seed) => series(length, (i) => (i * 7 + seed) % 23),
  square: (length, seed) => series(length, (i) => ((i + seed) % 90 < 45 ? -1 : 1)),
  spiked: (length, seed) => eegNoise(length, seed).fill(1e4, 20, 21),
  offset: (length, seed) => eegNoise(length, seed).map((value) => 1e-9 * value + 1e-3),
};
const signals = (lengths, shapes = Object.keys(SHAPES)) =>
  fc
    .tuple(fc.constantFrom(...shapes), lengths, fc.nat(999))
    .map(([shape, length, seed]) => SHAPES[shape](length, seed));

it("runs on WebAssembly here, so the twins below really differ", () => {
  expect(pffft()).toBeDefined();
});

describe("prediction", () => {
  const agrees = (samples, settings) => {
    fc.pre(referenceCount(samples.length, settings) > settings.neighbours);
    const [plain, tuned] = [predictionSquaresPlain, predictionSquaresTuned].map((kernel) => kernel(samples, settings));
    if (plain > 0) expect(tuned / plain).toBeCloseTo(1, 10);
    else expect(tuned).toBe(plain);
  };

  it("finds the very neighbours of its plain twin", () => {
    const settings = fc.record({
      dimension: between(1, 12),
      delay: between(1, 40),
      neighbours: between(1, 8),
      theiler: between(0, 70),
      horizon: between(1, 30),
    });
    fc.assert(fc.property(signals(between(64, 700)), settings, agrees), { numRuns: 300 });
  });

  it("does so in long windows", () => {
    const settings = fc.record({
      dimension: between(2, 6),
      delay: between(1, 8),
      neighbours: fc.constant(5),
      theiler: between(10, 30),
      horizon: between(1, 65),
    });
    fc.assert(fc.property(signals(between(1000, 2600)), settings, agrees), { numRuns: 14 });
  });
});

it("close pairs are counted exactly as by the plain twin", () => {
  const settings = fc.record({ dimension: between(2, 40), leastSeparation: between(1, 20), limit: between(1, 4096) });
  fc.assert(
    fc.property(
      signals(between(3, 400), ["smooth", "white", "tied"]),
      between(1, 900),
      settings,
      (samples, gain, given) => {
        const levels = Int16Array.from(samples, (value) => Math.max(0, Math.min(4096, 2048 + gain * value)));
        expect(closePairsTuned(levels, given)).toEqual(closePairsPlain(levels, given));
      },
    ),
    { numRuns: 200 },
  );
});

describe("the IAAFT loop", () => {
  const prepared = (samples) => {
    const deviations = centred(samples);
    const parts = [deviations.slice().sort(), magnitudes(fourier(samples.length).forward(deviations))];
    return { sorted: parts[0], plain: iaaftLoopPlain(...parts), tuned: iaaftLoopTuned(...parts) };
  };
  const startOf = (length, seed) =>
    shuffleInPlace(
      Uint32Array.from({ length }, (_, i) => i),
      randomStream(seed),
    );
  const rounds = (maxRounds) => ({ maxRounds, settledSquares: 0 });

  it("takes the step of its plain twin from any point of the iteration", () => {
    const lengths = fc.oneof(fc.constantFrom(64, 96, 160, 480, 1440, 2000, 2048, 4096), between(64, 1100));
    fc.assert(
      fc.property(
        signals(lengths, ["smooth", "white", "offset"]),
        between(0, 12),
        fc.nat(),
        (samples, before, seed) => {
          const { length } = samples;
          const { sorted, plain, tuned } = prepared(samples);
          const start = startOf(length, seed);
          const reached = before === 0 ? start : tuned(start, rounds(before)).order.slice();
          const { order } = tuned(start, rounds(before + 1));
          expect(new Set(order).size).toBe(length);
          const [ours, theirs] = [order, plain(reached, rounds(1)).order].map((each) =>
            arrange(sorted, each, new Float64Array(length)),
          );
          expect(standardDeviation(ours.map((value, i) => value - theirs[i]))).toBeLessThan(
            2e-3 * standardDeviation(samples),
          );
        },
      ),
    );
  });

  it("gives the same whatever ran in between", () => {
    const first = prepared(eegNoise(512)).tuned;
    const expected = first(startOf(512, 1), rounds(200)).order.slice();
    for (const length of [512, 65_536]) prepared(whiteNoise(length)).tuned(startOf(length, 2), rounds(3));
    expect(first(startOf(512, 1), rounds(200)).order).toEqual(expected);
  });

  it.each(["plain", "tuned"])("on the %s path ends when the ranking stays, or earlier within a tolerance", (path) => {
    const loop = prepared(eegNoise(512))[path];
    const settled = loop(startOf(512, 1), rounds(200));
    expect(settled.rounds).toBeLessThan(200);
    expect(loop(settled.order.slice(), rounds(200)).rounds).toBe(1);
    expect(loop(startOf(512, 1), { maxRounds: 200, settledSquares: 0.1 }).rounds).toBeLessThan(settled.rounds);
  });
});
