import { SIGNIFICANCE } from "../model/limits.js";
import type { Rolling } from "../model/reading.js";
import { mean } from "../signal/moments.js";
import { binomialUpperTail } from "./binomial.js";
import type { IndicatorTest } from "./indicator.js";
import { SAME_TIME_SECONDS } from "./overlap.js";

/** A window's test, and its untrimmed stretch in seconds. */
export interface TestedWindow extends IndicatorTest {
  readonly from: number;
  readonly to: number;
}

function tally(windows: readonly TestedWindow[]): { rejected: number; windows: number } {
  return { rejected: windows.filter(({ p }) => p <= SIGNIFICANCE).length, windows: windows.length };
}

/** Going back from the newest, the windows that do not overlap. */
function disjoint(windows: readonly TestedWindow[]): TestedWindow[] {
  const kept: TestedWindow[] = [];
  for (const window of windows.toReversed()) {
    if (window.to <= (kept.at(-1)?.from ?? Infinity) + SAME_TIME_SECONDS) kept.push(window);
  }
  return kept;
}

/** Sums up a channel's windows, given oldest first. Overlapping ones are not independent trials, so `p` leaves them out. */
export function rollingOver(windows: readonly TestedWindow[]): Rolling {
  const scores = windows.map(({ z }) => z).filter((z) => z !== null);
  const chance = Math.max(...windows.map((window) => window.chance));
  const independent = tally(disjoint(windows));
  return {
    score: scores.length > 0 ? mean(scores) : null,
    ...tally(windows),
    chance,
    p: binomialUpperTail(independent.rejected, independent.windows, chance),
    ...(independent.windows < windows.length && { independent }),
  };
}
