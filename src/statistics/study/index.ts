export { setSummarizer } from "../set-summary.js";
