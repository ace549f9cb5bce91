export { scoreAnticipation } from "./anticipation.js";
export { randomPredictor } from "./chance.js";
export { scoreDetection } from "./detection.js";
