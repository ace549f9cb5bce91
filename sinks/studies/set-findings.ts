import type { Summary } from "../../src/model/summary.js";
import { counted } from "../../src/model/text.js";
import { differingMeasures } from "../../src/statistics/set-findings.js";
import { listText, paragraphs, sentences, shortNames } from "./statistic-text.js";

/** In words, which sets differ from their surrogates. */
export function formatSetFindings(summaries: readonly Summary[]): string {
  const names = shortNames(summaries.map(({ set }) => set));
  const lines = summaries.flatMap((summary, at) => {
    const tested = Object.values(summary.measures).filter(({ test }) => test).length;
    const differing = differingMeasures(summary);
    if (tested === 0) return [];
    if (differing.length === 0) return [`Set ${names[at]} cannot be told from its surrogates.`];
    const share = `${differing.length} of ${counted(tested, "measure")}`;
    return [`Set ${names[at]} differs from its surrogates in ${share}: ${listText(differing, 4)}.`];
  });
  return paragraphs([sentences(...lines)]);
}
