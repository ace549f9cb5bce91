export type { DesignRow } from "../../model/design.js";
export type { Summary } from "../../model/summary.js";
export { setSummarizer } from "../set-summary.js";
export { type StateComparison, stateComparer } from "../states.js";
export { type Study, studyAnalyzer } from "./study.js";
