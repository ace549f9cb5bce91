export { formatSummaries } from "../summary-table.js";
