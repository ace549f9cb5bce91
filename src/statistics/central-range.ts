import { SIGNIFICANCE } from "../model/limits.js";
import { quantile } from "../signal/moments.js";

export interface Range {
  readonly low: number;
  readonly high: number;
}

/** Fewer values say too little of where 95% of their distribution lies. */
export const LEAST_RANGE_VALUES = 19;

/** The central 95% of the values that are defined, if there are enough of them. */
export function centralRange(values: readonly (number | null)[]): Range | undefined {
  const defined = values.filter((value) => value !== null);
  if (defined.length < LEAST_RANGE_VALUES) return undefined;
  return { low: quantile(defined, SIGNIFICANCE / 2), high: quantile(defined, 1 - SIGNIFICANCE / 2) };
}

/** The side of `other` on which `range` lies, if the two do not overlap. */
export function sideOf(range: Range, other: Range): "below" | "above" | undefined {
  if (range.high < other.low) return "below";
  return range.low > other.high ? "above" : undefined;
}
