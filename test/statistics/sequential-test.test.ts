import fc from "fast-check";
import { expect, it } from "vitest";
import { randomStream } from "../../src/signal/random.js";
import { qValues } from "../../src/statistics/false-discovery.js";
import { sequentialTest } from "../../src/statistics/sequential-test.js";

function stopped(value, tail, planned, next) {
  const test = sequentialTest(value, tail, planned, true);
  for (let n = 0; n < planned && test.open; n++) test.add(next(n));
  return test.result();
}

it("gives h / L once two of 39 are as extreme", () => {
  expect(stopped(0, "lower", 39, (n) => (n === 3 || n === 11 ? -1 : 1))).toMatchObject({
    count: 12,
    p: 2 / 12,
    planned: 39,
  });
  expect(stopped(0, "lower", 39, () => 1)).toMatchObject({ count: 39, p: 1 / 40 });
  expect(stopped(0, "upper", 999, () => -1)).toMatchObject({ count: 999, p: 0.001 });
});

it("has the verdict of the full test, ties included, and a z from at least 8 surrogates", () => {
  const cases = fc.tuple(
    fc.constantFrom(19, 20, 39, 40, 99, 199),
    fc.constantFrom("lower", "upper", "both"),
    fc.integer({ min: -2, max: 62 }),
    fc.nat(),
  );
  fc.assert(
    fc.property(cases, ([planned, tail, value, seed]) => {
      const random = randomStream(seed);
      const others = Array.from({ length: planned }, () => Math.floor(60 * random.uniform()));
      const [lower, upper] = [1, -1].map(
        (sign) => (1 + others.filter((other) => sign * other <= sign * value).length) / (planned + 1),
      );
      const full = { lower, upper, both: 2 * Math.min(lower, upper) }[tail];
      const { p, count } = stopped(value, tail, planned, (n) => others[n]);
      expect([p <= 0.05, count >= 8]).toEqual([full <= 0.05, true]);
    }),
    { numRuns: 3000 },
  );
});

it.each(["lower", "both"])("with 999 surrogates and the tail %s, p is uniform under the null hypothesis", (tail) => {
  const random = randomStream(1);
  const results = Array.from({ length: 6000 }, () => stopped(random.uniform(), tail, 999, random.uniform));
  for (const level of [0.01, 0.05, 0.1, 0.25, 0.5]) {
    const share = results.filter(({ p }) => p <= level).length / results.length;
    expect(Math.abs(share - level)).toBeLessThan(3.5 * Math.sqrt((level * (1 - level)) / results.length));
  }
  expect(results.reduce((sum, { count }) => sum + count, 0) / results.length).toBeLessThan(2 * 39);
});

it("corrects as R's p.adjust does with the method BH", () => {
  expect(qValues([0.04, 0.001, 0.03, 0.5, 0.011]).map((q) => Number(q.toFixed(6)))).toEqual([
    0.05, 0.005, 0.05, 0.5, 0.0275,
  ]);
});
