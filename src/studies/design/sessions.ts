import type { DesignRow } from "../../model/design.js";
import { SIGNIFICANCE } from "../../model/limits.js";
import type { MeasureResult } from "../../model/reading.js";
import { mean } from "../../signal/moments.js";
import { rankTest } from "../../statistics/rank-test.js";
import { twoSidedP } from "../../statistics/t-tests.js";

const NOTHING = { windows: 0, value: 0, tested: 0, surrogate: 0, difference: 0, byRank: 0, byT: 0 };

/** One measure, added up over windows. All but `windows` and `value` are over the `tested` ones, which have surrogates. */
export type Sums = Readonly<typeof NOTHING>;

/** All windows of one subject in one condition. */
export interface Session {
  readonly subject: string;
  readonly condition: string;
  readonly score?: number;
  readonly sums: ReadonlyMap<string, Sums>;
}

/** A number that describes a session in one measure, where it is defined. */
export type Feature = (sums: Sums) => number | undefined;

export const meanValue: Feature = ({ value, windows }) => (windows > 0 ? value / windows : undefined);
export const meanOfTested =
  (key: keyof Sums): Feature =>
  (sums) =>
    sums.tested > 0 ? sums[key] / sums.tested : undefined;

export function sumsOf({ sums }: Session, measure: string): Sums {
  return sums.get(measure) ?? NOTHING;
}

/** One window's share of the sums. Both its tests are two-sided, as in Ehlers et al. 1998, whatever the measure's tail. */
export function windowSums({ value, surrogateValues = [] }: MeasureResult): Sums {
  if (value === null) return NOTHING;
  const { surrogateMean, z, count = 0, p = 1 } = rankTest(value, surrogateValues, "both");
  if (surrogateMean === undefined) return { ...NOTHING, windows: 1, value };
  // One more draw from the surrogates' distribution varies by its own variance plus that of their mean.
  const pOfT = z ? twoSidedP(z / Math.sqrt(1 + 1 / count), count - 1) : 1;
  return {
    windows: 1,
    value,
    tested: 1,
    surrogate: surrogateMean,
    difference: value - surrogateMean,
    byRank: Number(p <= SIGNIFICANCE),
    byT: Number(pOfT <= SIGNIFICANCE),
  };
}

export function addSums(totals: Map<string, Sums>, measure: string, more: Sums): void {
  const total = { ...(totals.get(measure) ?? NOTHING) };
  for (const key of Object.keys(NOTHING) as (keyof Sums)[]) total[key] += more[key];
  totals.set(measure, total);
}

/** Pools the recordings of each subject in each condition. A session's score is the mean of its recordings' scores. */
export function sessionsOf(recordings: readonly { row: DesignRow; sums: ReadonlyMap<string, Sums> }[]): Session[] {
  const sessions = new Map<string, { row: DesignRow; scores: number[]; sums: Map<string, Sums> }>();
  for (const { row, sums } of recordings) {
    const key = JSON.stringify([row.subject, row.condition]);
    const session = sessions.get(key) ?? { row, scores: [], sums: new Map<string, Sums>() };
    sessions.set(key, session);
    if (row.score !== undefined) session.scores.push(row.score);
    for (const [measure, more] of sums) addSums(session.sums, measure, more);
  }
  return [...sessions.values()].map(({ row: { subject, condition }, scores, sums }) => ({
    subject,
    condition,
    score: scores.length > 0 ? mean(scores) : undefined,
    sums,
  }));
}

/** The sessions' values of a feature, without those on which it is undefined. */
export function valuesOf(sessions: readonly Session[], measure: string, feature: Feature): number[] {
  return sessions.flatMap((session) => feature(sumsOf(session, measure)) ?? []);
}
