import { SIGNIFICANCE } from "../model/limits.js";
import type { MeasureResult, Tail } from "../model/reading.js";
import { mean, standardDeviation } from "../signal/moments.js";

/** Ties count against rejection, in the rank as in the p-value. */
function rankAmong(below: number, tied: number, count: number, tail: Tail): number {
  const wanted = { lower: Infinity, upper: 0, both: Math.round(count / 2) }[tail];
  return 1 + Math.min(Math.max(wanted, below), below + tied);
}

/** The exact rank test of a value against its surrogates' values. Those that are null take no part. */
export function rankTest(value: number, surrogateValues: readonly (number | null)[], tail: Tail): MeasureResult {
  const defined = surrogateValues.filter((other) => other !== null);
  const count = defined.length;
  if (count === 0) return { value, reason: "the measure is undefined on every surrogate" };
  const below = defined.filter((other) => other < value).length;
  const above = defined.filter((other) => other > value).length;
  const lower = (1 + count - above) / (count + 1);
  const upper = (1 + count - below) / (count + 1);
  const surrogateMean = mean(defined);
  const surrogateSd = count > 1 ? standardDeviation(defined, 1) : 0;
  return {
    value,
    surrogateMean,
    surrogateSd,
    z: surrogateSd > 0 ? (value - surrogateMean) / surrogateSd : null,
    rank: rankAmong(below, count - below - above, count, tail),
    count,
    p: { lower, upper, both: Math.min(1, 2 * Math.min(lower, upper)) }[tail],
    tail,
    surrogateValues,
  };
}

/** How often a rank test with `count` surrogates is significant when its null hypothesis is true. */
export function testSize(count: number, tail: Tail): number {
  const sides = tail === "both" ? 2 : 1;
  return (sides * Math.floor((SIGNIFICANCE * (count + 1)) / sides + 1e-9)) / (count + 1);
}
