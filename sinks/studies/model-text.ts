import { SIGNIFICANCE } from "../../src/model/limits.js";
import { counted } from "../../src/model/text.js";
import type { Discriminant, Jackknife } from "../../src/studies/design/discriminant.js";
import type { Offered } from "../../src/studies/design/multivariate.js";
import type { Regression } from "../../src/studies/design/regression.js";
import type { FTest, Selection } from "../../src/studies/design/stepwise.js";
import { formatTable } from "../text-table.js";
import { fixedText, percentText, pText, sentences, valueText } from "./statistic-text.js";

const pClause = (p: number | null): string => `p ${pText(p).replace("<", "< ")}`;

const fClause = ({ f, degrees, p }: FTest): string => `F(${degrees.join(", ")}) ${valueText(f)}, ${pClause(p)}`;

function heading(title: string, { predictors, candidates, cases, steps }: Offered<Selection>): string {
  const offer = predictors === "surrogate differences" ? predictors : `${predictors} measures`;
  return sentences(
    `${title}, ${offer} (${candidates} offered, ${counted(cases, "case")})${steps.length > 0 ? "" : ": none enters."}`,
  );
}

function modelLine(size: string, { model, pAfterSearch }: Selection): string[] {
  if (!model) return [];
  const verdict = (pAfterSearch ?? 1) <= SIGNIFICANCE ? "more than chance" : "may be chance";
  return [`  ${size}, ${fClause(model)}; allowing for the search, ${pClause(pAfterSearch)}: ${verdict}.`];
}

/** `more` gives the further cells of the step at a position. */
function stepTable({ steps }: Selection, titles: readonly string[], more: (at: number) => string[]): string[] {
  if (steps.length === 0) return [];
  const rows = steps.map(({ measure, f, p }, at) => [`  ${measure}`, valueText(f), pText(p), ...more(at)]);
  return [formatTable([["  entered", "F", "p", ...titles], ...rows])];
}

function jackknifeRow(title: string, { table, unclassified, shareCorrect }: Jackknife): string[] {
  const rightAndWrong = table.map((counts, group) => `${counts[group]}/${counts[1 - group]}`);
  return [`  ${title}`, ...rightAndWrong, String(unclassified), percentText(shareCorrect)];
}

export function discriminantText(analysis: Offered<Discriminant>, groups: readonly string[]): string {
  const { steps, wilksLambda, afterSelection, withinFolds } = analysis;
  const jackknifes = afterSelection && [
    ["  jackknife, right/wrong", ...groups, "unclassified", "correct"],
    jackknifeRow("after selection (flatters)", afterSelection),
    jackknifeRow("selection inside each fold", withinFolds),
  ];
  return [
    heading("Discriminant analysis", analysis),
    ...stepTable(analysis, ["Wilks' λ"], (at) => [fixedText(steps[at].unexplained, 3)]),
    ...modelLine(`λ ${fixedText(wilksLambda, 3)}`, analysis),
    ...(jackknifes ? [formatTable(jackknifes)] : []),
  ].join("\n");
}

export function regressionText(regression: Offered<Regression>): string {
  const { steps, fit, rSquared } = regression;
  const cells = (at: number): string[] => [fixedText(1 - steps[at].unexplained, 3), valueText(fit?.coefficients[at])];
  return [
    heading("Regression of the score", regression),
    ...stepTable(regression, ["R²", "coefficient"], cells),
    ...modelLine(`R² ${fixedText(rSquared, 3)}`, regression),
  ].join("\n");
}
