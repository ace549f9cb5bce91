import { type MeasureResult, NO_FINITE_DIMENSION, type Tail } from "../model/reading.js";
import type { MeasureSummary, SetTest } from "../model/summary.js";
import { binomialUpperTail } from "../statistics/binomial.js";
import { signedRankTest } from "../statistics/signed-rank.js";

export interface MeasureTally {
  /** P-values rest on `fresh` windows alone. */
  add(result: MeasureResult, fresh: boolean): void;
  summary(): MeasureSummary;
}

/** Where a tested value lies against the range of its surrogates. A tie with either end is within, as is a test that stopped early. */
export function placeOf({
  value,
  planned,
  surrogateValues = [],
}: MeasureResult): "below" | "above" | "within" | undefined {
  const defined = surrogateValues.filter((other) => other !== null);
  if (value === null || defined.length === 0) return undefined;
  if (planned) return "within";
  if (defined.every((other) => value < other)) return "below";
  return defined.every((other) => value > other) ? "above" : "within";
}

/** Sums up one measure over a set, keeping one number a window. */
export function measureTally(name: string): MeasureTally {
  const values = { windows: 0, sum: 0 };
  const tested = { windows: 0, below: 0, above: 0, within: 0, surrogateSum: 0 };
  const trials = { windows: 0, below: 0, above: 0, within: 0, chanceSum: 0 };
  const finite = { windows: 0, firstSurrogates: 0 };
  const differences: number[] = [];
  let tail: Tail = "both";
  let stoppedEarly = false;

  function test(): SetTest {
    // Where windows have different numbers of surrogates, the tail at their mean chance errs on the safe side.
    const chanceOf = (count: number): number =>
      binomialUpperTail(count, trials.windows, trials.chanceSum / trials.windows);
    return {
      windows: tested.windows,
      tail,
      surrogateMean: tested.surrogateSum / tested.windows,
      rMin: tested.below,
      rMax: tested.above,
      pMin: chanceOf(trials.below),
      pMax: chanceOf(trials.above),
      wilcoxon: signedRankTest(differences),
      ...(stoppedEarly && tail !== "both" && { needsFullRun: tail === "lower" ? "rMax" : "rMin" }),
      ...(name === "effectiveDimension" && { finite: { ...finite } }),
    };
  }

  return {
    add(result, fresh) {
      const { value, surrogateValues = [] } = result;
      if (value === null) return;
      values.windows++;
      values.sum += value;
      const place = placeOf(result);
      if (!place) return;
      const defined = surrogateValues.filter((other) => other !== null);
      const [first] = defined;
      tail = result.tail ?? tail;
      stoppedEarly ||= result.planned !== undefined;
      tested.windows++;
      tested[place]++;
      tested.surrogateSum += defined.reduce((sum, other) => sum + other) / defined.length;
      if (value < NO_FINITE_DIMENSION) finite.windows++;
      if (first < NO_FINITE_DIMENSION) finite.firstSurrogates++;
      if (!fresh) return;
      trials.windows++;
      trials[place]++;
      trials.chanceSum += 1 / ((result.planned ?? defined.length) + 1);
      differences.push(value - first);
    },
    summary: () => ({
      windows: values.windows,
      mean: values.windows > 0 ? values.sum / values.windows : null,
      ...(tested.windows > 0 && { test: test() }),
    }),
  };
}
