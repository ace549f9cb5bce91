import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { iaaftLoopChirp } from "../../src/kernels/iaaft-chirp.js";
import { arrange, iaaftLoopPlain } from "../../src/kernels/iaaft-plain.js";
import { fourier, magnitudes } from "../../src/signal/fft.js";
import { centred, standardDeviation } from "../../src/signal/moments.js";
import { randomStream, shuffleInPlace } from "../../src/signal/random.js";
import { resonantNoise } from "../support/methods.js";

function problem(length, seed) {
  const series = centred(resonantNoise(length, seed));
  const sorted = series.slice().sort();
  const amplitudes = magnitudes(fourier(length).forward(series));
  const start = shuffleInPlace(
    new Uint32Array(length).map((_, i) => i),
    randomStream(seed),
  );
  const solver = (twin) => {
    const loop = twin(sorted, amplitudes);
    return (maxRounds) => {
      const { order, rounds } = loop(start.slice(), { maxRounds, settledSquares: 0 });
      return { surrogate: arrange(sorted, order, new Float64Array(length)), rounds };
    };
  };
  return { sorted, amplitudes, plain: solver(iaaftLoopPlain), tuned: solver(iaaftLoopChirp) };
}

const apart = (a, b) => standardDeviation(a.map((value, i) => value - b[i])) / standardDeviation(b);

describe("the IAAFT loop for any length", () => {
  it("takes the same step as its plain twin", () => {
    const property = fc.property(fc.integer({ min: 3, max: 2100 }), fc.nat(), (length, seed) => {
      const { plain, tuned, sorted } = problem(length, seed);
      const { surrogate } = tuned(1);
      expect(apart(surrogate, plain(1).surrogate)).toBeLessThan(1e-3);
      expect(apart(surrogate.sort(), sorted)).toBe(0);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it.each([2000, 1009])("settles on as close a spectrum as its twin at length %i", (length) => {
    const { plain, tuned, amplitudes } = problem(length, 1);
    const [got, wanted] = [tuned(200), plain(200)];
    const errorOf = ({ surrogate }) => apart(magnitudes(fourier(length).forward(surrogate)), amplitudes);
    expect(got.rounds).toBeLessThan(200);
    expect(errorOf(got)).toBeLessThan(1.2 * errorOf(wanted));
  });

  it("gives the same result when another series was served in between", () => {
    const [first, second] = [problem(1000, 1), problem(777, 2)];
    const before = first.tuned(20);
    second.tuned(20);
    expect(first.tuned(20)).toEqual(before);
  });
});
