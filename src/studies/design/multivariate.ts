import { type Case, type Discriminant, stepwiseDiscriminant } from "./discriminant.js";
import { type Regression, stepwiseRegression } from "./regression.js";
import { type Feature, meanOfTested, meanValue, type Session, valuesOf } from "./sessions.js";
import type { Column } from "./stepwise.js";

/** Nonlinear measures are those that have surrogates. */
export interface MeasureKinds {
  readonly nonlinear: readonly string[];
  readonly linear: readonly string[];
}

/** A model, and which measures were on offer to it. */
export type Offered<Model> = { readonly predictors: string } & Model;

/** Subjects a group: with fewer, a fold of the jackknife has no variance left to judge by. */
const LEAST_SUBJECTS = 3;
const LEAST_SCORES = 4;

interface Sample {
  readonly sessions: readonly Session[];
  readonly feature: Feature;
}

/** The samples' cases follow each other. A measure that is undefined in any case is not offered. */
function columnsOf(samples: readonly Sample[], measures: readonly string[]): Column[] {
  const cases = samples.reduce((count, { sessions }) => count + sessions.length, 0);
  return measures
    .map(
      (measure): Column => [measure, samples.flatMap(({ sessions, feature }) => valuesOf(sessions, measure, feature))],
    )
    .filter(([, values]) => values.length === cases);
}

function discriminate(samples: Sample[], predictors: string, measures: readonly string[]): Offered<Discriminant>[] {
  const columns = columnsOf(samples, measures);
  if (columns.length === 0 || samples.some(({ sessions }) => sessions.length < LEAST_SUBJECTS)) return [];
  const cases = samples.flatMap(({ sessions }, at) =>
    sessions.map(({ subject }): Case => ({ subject, group: at ? 1 : 0 })),
  );
  return [{ predictors, ...stepwiseDiscriminant(columns, cases) }];
}

/** Group 0 is the subjects' mean values, and group 1 their surrogates'. */
export function discriminateSurrogates(sessions: readonly Session[], kinds: MeasureKinds): Offered<Discriminant>[] {
  const samples = [meanValue, meanOfTested("surrogate")].map((feature) => ({ sessions, feature }));
  return discriminate(samples, "nonlinear", kinds.nonlinear);
}

export function discriminateConditions(
  groups: readonly (readonly Session[])[],
  { nonlinear, linear }: MeasureKinds,
): Offered<Discriminant>[] {
  const samples = groups.map((sessions) => ({ sessions, feature: meanValue }));
  return [
    ...discriminate(samples, "nonlinear", nonlinear),
    ...discriminate(samples, "linear", linear),
    ...(nonlinear.length > 0 && linear.length > 0 ? discriminate(samples, "all", [...nonlinear, ...linear]) : []),
  ];
}

/** Nothing unless enough of the sessions have scores, and those differ. */
export function regressScores(all: readonly Session[], { nonlinear, linear }: MeasureKinds): Offered<Regression>[] {
  const sessions = all.filter(({ score }) => score !== undefined);
  const scores = sessions.flatMap(({ score }) => score ?? []);
  if (scores.length < LEAST_SCORES || new Set(scores).size < 2) return [];
  const regress = (predictors: string, measures: readonly string[], feature: Feature): Offered<Regression>[] => {
    const columns = columnsOf([{ sessions, feature }], measures);
    return columns.length > 0 ? [{ predictors, ...stepwiseRegression(columns, scores) }] : [];
  };
  return [
    ...regress("nonlinear", nonlinear, meanValue),
    ...regress("linear", linear, meanValue),
    ...regress("surrogate differences", nonlinear, meanOfTested("difference")),
  ];
}
