import { type Column, fitLinear, type LinearModel, type Selection, selected, selectionOf } from "./stepwise.js";

export interface Regression extends Selection {
  readonly rSquared: number;
  /** The coefficients are in the order of the steps. Null if no measure entered. */
  readonly fit: LinearModel | null;
}

/** The level that Ehlers et al. 1998 set for this test. */
const P_TO_ENTER = 0.01;

/** Forward stepwise regression of a score. */
export function stepwiseRegression(columns: readonly Column[], scores: readonly number[]): Regression {
  const selection = selectionOf(columns, scores, P_TO_ENTER);
  const { steps } = selection;
  return {
    ...selection,
    rSquared: 1 - (steps.at(-1)?.unexplained ?? 1),
    fit: steps.length > 0 ? fitLinear(selected(columns, steps), scores) : null,
  };
}
