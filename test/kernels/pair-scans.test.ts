import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { gaussianSumsPlain } from "../../src/kernels/gaussian-sums-plain.js";
import { gaussianSumsTuned } from "../../src/kernels/gaussian-sums-tuned.js";
import { pairTablesPlain } from "../../src/kernels/pair-tables-plain.js";
import { pairTablesTuned } from "../../src/kernels/pair-tables-tuned.js";
import { standardised } from "../../src/signal/moments.js";
import { resonantNoise } from "../support/methods.js";

const RUNS = { seed: 1, numRuns: 60 };
const whole = (min, max) => fc.integer({ min, max });
const noise = (least, most) =>
  fc.tuple(whole(least, most), fc.nat()).map(([length, seed]) => standardised(resonantNoise(length, seed)));

/** Straight from the definition: for each pair, the gaps between its coordinates. */
function gapsOfPairs(series, dimension, { delaySamples, theilerSamples }) {
  const count = series.length - (dimension - 1) * delaySamples;
  const pairs = [];
  for (let i = 0; i < count; i++) {
    for (let j = i + theilerSamples + 1; j < count; j++)
      pairs.push(
        Array.from({ length: dimension }, (_, k) => series[i + k * delaySamples] - series[j + k * delaySamples]),
      );
  }
  return pairs;
}

describe("pair tables", () => {
  const scans = fc.record({
    dimensions: fc.uniqueArray(whole(1, 40), { minLength: 1, maxLength: 4 }).map((list) => list.sort((a, b) => a - b)),
    delaySamples: whole(1, 6),
    theilerSamples: whole(0, 30),
    horizonSamples: whole(1, 30),
  });
  // On this grid fixed point loses nothing, so the twins must agree exactly.
  const onGrid = (series) => series.map((value) => Math.round(value * 2 ** 16) / 2 ** 16);

  it("count each pair in the bin of its greatest gap", () => {
    const property = fc.property(noise(2, 90), scans, (series, scan) => {
      pairTablesPlain(series, scan).forEach(({ pairs }, d) => {
        const wanted = new Float64Array(pairs.length);
        for (const gaps of gapsOfPairs(series, scan.dimensions[d], scan))
          wanted[Math.floor(512 * Math.max(...gaps.map(Math.abs)))]++;
        expect(pairs.join()).toBe(wanted.join());
      });
    });
    fc.assert(property, RUNS);
  });

  const expectTwins = (series, scan) => {
    const [tuned, plain] = [pairTablesTuned, pairTablesPlain].map((tables) =>
      JSON.stringify(tables(series, scan).map((table) => Object.values(table).join())),
    );
    expect(tuned === plain).toBe(true);
  };

  it("are the same on the tuned path", () => {
    fc.assert(fc.property(noise(2, 300).map(onGrid), scans, expectTwins), RUNS);
  });

  it("do not overflow when millions of pairs share a bin and their images lie far apart", () => {
    const series = new Float64Array(4000).map((_, i) => (i < 2000 ? 0 : 500 * (i % 2)));
    expectTwins(series, { dimensions: [1], delaySamples: 1, theilerSamples: 0, horizonSamples: 1001 });
  });
});

describe("Gaussian kernel sums", () => {
  const scans = fc
    .record({
      minDimension: whole(1, 3),
      more: whole(0, 3),
      delaySamples: whole(1, 4),
      theilerSamples: whole(0, 10),
      h: whole(10, 40),
    })
    .map(({ more, h, ...scan }) => ({
      ...scan,
      maxDimension: scan.minDimension + more,
      bandwidths: [h / 100, h / 25],
    }));

  it.each([
    ["plain", gaussianSumsPlain, 1e-6],
    ["tuned", gaussianSumsTuned, 1 / 512],
  ])("from bins are those of the definition on the %s path", (_, sumsOf, tolerance) => {
    const property = fc.property(noise(100, 140), scans, (series, scan) => {
      sumsOf(series, scan).forEach((row, d) => {
        const squares = gapsOfPairs(series, scan.minDimension + d, scan).map((gaps) => Math.hypot(...gaps) ** 2);
        scan.bandwidths.forEach((h, column) => {
          const wanted = squares.reduce((total, square) => total + Math.exp(-square / (4 * h * h)), 0) / squares.length;
          // A bin is a fixed share of its distance wide, so the error grows with the exponent where a few far pairs are all.
          expect(Math.abs(row[column] / wanted - 1)).toBeLessThan(tolerance * (1 - Math.log(wanted)));
        });
      });
    });
    fc.assert(property, { ...RUNS, numRuns: 30 });
  });
});
