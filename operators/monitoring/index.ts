export { compareWithBaseline } from "../compare-with-baseline.js";
export { phaseCoherence } from "../phase-coherence.js";
export { raiseAlarms } from "../raise-alarms.js";
