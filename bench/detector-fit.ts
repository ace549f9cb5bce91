import { Matrix, solve } from "ml-matrix";
import type { DetectorSettings, RuleSet } from "../src/model/alarm-rules.js";
import { type Case, replayed } from "./cohort.js";

/** The windows of a seizure that should raise its alarm end this long after its onset. */
const EARLY_SECONDS = [10, 42];
const RIDGE = 0.02;
/** The threshold lies this far above the highest score that any seizure-free window reached. */
const MARGIN = 1.02;

export interface Example {
  readonly person: string;
  /** What the score would be with each feature alone. The score is linear in the weights. */
  readonly scores: readonly number[];
  readonly ictal: boolean;
}

export function examplesOf(cases: readonly Case[], set: RuleSet, features: readonly string[]): Example[] {
  return cases.flatMap((each) => {
    const alone = features.map((feature) => {
      const detector = { threshold: Number.MAX_VALUE, weights: { [feature]: 1 } };
      return replayed(each, { ...set, detector }).readings;
    });
    return alone[0].flatMap(({ seizureScore, availableAt }, at) => {
      const into = availableAt - (each.seizure?.onset ?? Infinity);
      const ictal = into >= EARLY_SECONDS[0] && into <= EARLY_SECONDS[1];
      if (seizureScore === undefined || (into > 0 && !ictal)) return [];
      return [{ person: each.person, scores: alone.map((readings) => readings[at].seizureScore ?? 0), ictal }];
    });
  });
}

/** Ridge logistic regression by Newton's method, with both classes weighing the same. */
function logisticWeights(examples: readonly Example[]): number[] {
  const x = new Matrix(examples.map(({ scores }) => [...scores, 1]));
  const ictal = examples.filter((example) => example.ictal).length;
  const shares = examples.map((example) => 0.5 / (example.ictal ? ictal : examples.length - ictal));
  const ridge = Matrix.diag([...examples[0].scores.map(() => RIDGE), 0]);
  const weights = Matrix.zeros(x.columns, 1);
  for (let step = 0; step < 25; step++) {
    const ps = x
      .mmul(weights)
      .to1DArray()
      .map((logit) => 1 / (1 + Math.exp(-logit)));
    const misses = Matrix.columnVector(ps.map((p, at) => shares[at] * (p - Number(examples[at].ictal))));
    const curvature = x.transpose().mmul(x.clone().mulColumnVector(ps.map((p, at) => shares[at] * p * (1 - p))));
    weights.sub(solve(curvature.add(ridge), x.transpose().mmul(misses).add(ridge.mmul(weights))));
  }
  return weights.to1DArray().slice(0, -1);
}

/** Weights that add up to 1, and the least threshold that raises no false alarm on these examples. */
export function fitDetector(examples: readonly Example[], features: readonly string[]): DetectorSettings {
  const raw = logisticWeights(examples);
  const weights = raw.map((weight) => Number((weight / raw.reduce((sum, each) => sum + each)).toFixed(2)));
  const scoreOf = ({ scores }: Example): number => scores.reduce((sum, score, f) => sum + score * weights[f], 0);
  const highest = examples.reduce((most, example) => (example.ictal ? most : Math.max(most, scoreOf(example))), 0);
  return {
    threshold: Number((MARGIN * highest).toFixed(2)),
    weights: Object.fromEntries(features.map((feature, f) => [feature, weights[f]])),
  };
}
