import type { SignedRankTest } from "../../model/summary.js";
import { mean } from "../../signal/moments.js";
import { signedRankTest } from "../../statistics/signed-rank.js";
import { holm, oneSampleT, type TTest, welchT } from "../../statistics/t-tests.js";
import { meanOfTested, meanValue, type Session, type Sums, sumsOf, valuesOf } from "./sessions.js";

/** `pCorrected` allows for the number of measures (Holm). */
type Corrected<Test> = Test & { readonly pCorrected: number | null };

/** One measure against its surrogates in one condition: a row of Table 1 in Ehlers et al. 1998. */
export interface SurrogateDifference {
  readonly measure: string;
  /** Of the subjects' mean differences, window less surrogates. */
  readonly difference: Corrected<TTest> | null;
  /** Means over the subjects. */
  readonly windows: { readonly tested: number; readonly significantByT: number; readonly significantByRank: number };
}

/** One measure in two conditions. Differences are the second less the first. */
export interface ConditionDifference {
  readonly measure: string;
  readonly means: readonly (number | null)[];
  /** Of the subjects' mean values. */
  readonly values: Corrected<TTest> | null;
  /** Of the subjects' shares of windows that the rank test finds significant; paired designs only. */
  readonly significantWindows: Corrected<SignedRankTest> | null;
}

function corrected<Test extends { p: number | null }>(tests: (Test | undefined)[]): (Corrected<Test> | null)[] {
  const ps = holm(tests.map((test) => test?.p));
  return tests.map((test, at) => (test ? { ...test, pCorrected: ps[at] } : null));
}

export function surrogateDifferences(sessions: readonly Session[], measures: readonly string[]): SurrogateDifference[] {
  const tests = corrected(measures.map((name) => oneSampleT(valuesOf(sessions, name, meanOfTested("difference")))));
  return measures.map((measure, at) => {
    const perSubject = (key: keyof Sums): number => mean(valuesOf(sessions, measure, (sums) => sums[key]));
    return {
      measure,
      difference: tests[at],
      windows: {
        tested: perSubject("tested"),
        significantByT: perSubject("byT"),
        significantByRank: perSubject("byRank"),
      },
    };
  });
}

/** The subjects who have a session in both conditions. */
export function pairsOf(first: readonly Session[], second: readonly Session[]): [Session, Session][] {
  const later = new Map(second.map((session) => [session.subject, session]));
  return first.flatMap((session): [Session, Session][] => {
    const partner = later.get(session.subject);
    return partner ? [[session, partner]] : [];
  });
}

function valueChange(first: Sums, second: Sums): number[] {
  const [before, after] = [meanValue(first), meanValue(second)];
  return before === undefined || after === undefined ? [] : [after - before];
}

/** As one fraction, so that equal changes are equal to the last bit and tie. */
function shareChange(first: Sums, second: Sums): number[] {
  const denominator = first.tested * second.tested;
  return denominator > 0 ? [(second.byRank * first.tested - first.byRank * second.tested) / denominator] : [];
}

/** Paired tests on `pairs`; without any, Welch's t test between two groups of subjects. */
export function conditionDifferences(
  groups: readonly (readonly Session[])[],
  pairs: readonly [Session, Session][],
  measures: readonly string[],
): ConditionDifference[] {
  const changes = (measure: string, change: typeof valueChange): number[] =>
    pairs.flatMap(([first, second]) => change(sumsOf(first, measure), sumsOf(second, measure)));
  const compared = pairs.length > 0 ? [0, 1].map((side) => pairs.map((pair) => pair[side])) : groups;
  const samples = measures.map((measure) => compared.map((group) => valuesOf(group, measure, meanValue)));
  const values = corrected(
    samples.map(([first, second], at) =>
      pairs.length > 0 ? oneSampleT(changes(measures[at], valueChange)) : welchT(second, first),
    ),
  );
  const shares = measures.map((measure) => changes(measure, shareChange));
  const significantWindows = corrected(shares.map((each) => (each.length > 0 ? signedRankTest(each) : undefined)));
  return measures.map((measure, at) => ({
    measure,
    means: samples[at].map((sample) => (sample.length > 0 ? mean(sample) : null)),
    values: values[at],
    significantWindows: significantWindows[at],
  }));
}
