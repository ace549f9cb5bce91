/** SzCORE's `sz` and its subtypes, the TUH corpus's codes, and the plain words. */
const SEIZURE = /(?<![a-z])(sz|seiz|seizures?|ictal|(fn|gn|sp|cp|ab|tn|cn|tc|at|my)sz)(?![a-z])/;
const NEGATED = /(?<![a-z])(no|non|not|pre|post|inter|without)[\s_-]*(an? )?(sz|seiz|ictal)|(sz|seizure)[\s_-]*free/;
/** "Off" and "over" end a seizure only as the last word: one may be "over the left temporal lobe". */
const ENDING =
  /(?<![a-z])(end(s|ed|ing)?|offset|stop(s|ped)?|terminat(ion|e[sd]?)|finish(e[sd])?|cessation|cease[sd]?|resolved)(?![a-z])|(?<![a-z])(off|over|done)[^a-z]*$/;

/** Whether a label marks a seizure or its start, a seizure's end, or something else. */
export function seizureMark(label: string): "start" | "end" | undefined {
  const words = label.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();
  if (!SEIZURE.test(words) || NEGATED.test(words)) return undefined;
  return ENDING.test(words) ? "end" : "start";
}
