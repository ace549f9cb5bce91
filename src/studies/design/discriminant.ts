import { mean } from "../../signal/moments.js";
import { type Column, fitLinear, type Selection, selected, selectForward, selectionOf } from "./stepwise.js";

export interface Case {
  readonly subject: string;
  readonly group: 0 | 1;
}

/** How cases were classified by functions that had not seen them. */
export interface Jackknife {
  /** `table[group][classifiedAs]`. */
  readonly table: readonly (readonly number[])[];
  /** Cases in whose fold no measure entered. Each counts as half right, as a guess would. */
  readonly unclassified: number;
  readonly shareCorrect: number;
}

export interface Discriminant extends Selection {
  readonly wilksLambda: number;
  /** As in Ehlers et al. 1998: the measures are chosen on all cases, and then each case is left out. This flatters. */
  readonly afterSelection: Jackknife | null;
  /** Each subject is left out before the measures are chosen: the rate to expect on new subjects. */
  readonly withinFolds: Jackknife;
}

const P_TO_ENTER = 0.05;

/**
 * Fisher's linear discriminant with equal priors. For two groups it has the direction of the regression of the group's
 * number on the measures, and its threshold lies midway between the groups' mean scores.
 */
function classifier(training: readonly Column[], groups: readonly number[]): (values: readonly number[]) => number {
  const { coefficients } = fitLinear(training, groups);
  const midpoints = training.map(([, values]) =>
    mean([0, 1].map((group) => mean(values.filter((_, i) => groups[i] === group)))),
  );
  return (values) => Number(values.reduce((sum, value, c) => sum + coefficients[c] * (value - midpoints[c]), 0) > 0);
}

/** `foldOf` names what is left out together; `choose` picks a fold's columns from its training cases. */
function jackknife(
  columns: readonly Column[],
  cases: readonly Case[],
  foldOf: (each: Case) => unknown,
  choose: (training: readonly Column[], groups: readonly number[]) => readonly Column[],
): Jackknife {
  const table = [0, 1].map(() => [0, 0]);
  const valuesOf = new Map(columns);
  let unclassified = 0;
  for (const fold of new Set(cases.map(foldOf))) {
    const trains = (_: unknown, i: number): boolean => foldOf(cases[i]) !== fold;
    const groups = cases.filter(trains).map(({ group }) => group);
    const training = columns.map(([name, values]): Column => [name, values.filter(trains)]);
    const chosen = choose(training, groups);
    const classify = chosen.length > 0 ? classifier(chosen, groups) : undefined;
    for (const [i, each] of cases.entries()) {
      if (trains(each, i)) continue;
      if (classify) table[each.group][classify(chosen.map(([name]) => valuesOf.get(name)?.[i] ?? 0))]++;
      else unclassified++;
    }
  }
  return { table, unclassified, shareCorrect: (table[0][0] + table[1][1] + unclassified / 2) / cases.length };
}

/** Forward stepwise discriminant analysis of two groups by Wilks' λ. Each group needs at least two subjects. */
export function stepwiseDiscriminant(columns: readonly Column[], cases: readonly Case[]): Discriminant {
  const groups = cases.map(({ group }) => group);
  const selection = selectionOf(columns, groups, P_TO_ENTER);
  const entered = selected(columns, selection.steps);
  const reselect = (training: readonly Column[], target: readonly number[]): Column[] =>
    selected(training, selectForward(training, target, P_TO_ENTER));
  const itself = <Value>(value: Value): Value => value;
  return {
    ...selection,
    wilksLambda: selection.steps.at(-1)?.unexplained ?? 1,
    afterSelection: entered.length > 0 ? jackknife(entered, cases, itself, itself) : null,
    withinFolds: jackknife(columns, cases, ({ subject }) => subject, reselect),
  };
}
