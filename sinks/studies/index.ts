export { formatSummaries } from "../summary-table.js";
export { formatStates } from "./state-table.js";
export { formatStudy } from "./study-table.js";
