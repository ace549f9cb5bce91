import { SIGNIFICANCE } from "../model/limits.js";
import type { Summary } from "../model/summary.js";
import { holm } from "./study/t-tests.js";

/**
 * The measures in which a set differs from its surrogates by Rmin, Rmax or Wilcoxon's test, allowing for the number of
 * those tests.
 */
export function differingMeasures({ measures }: Summary): string[] {
  const tests = Object.entries(measures).flatMap(([name, { test }]) =>
    test ? [test.pMin, test.pMax, test.wilcoxon.p].map((p) => ({ name, p })) : [],
  );
  const corrected = holm(tests.map(({ p }) => p));
  return [...new Set(tests.filter((_, at) => (corrected[at] ?? 1) <= SIGNIFICANCE).map(({ name }) => name))];
}
