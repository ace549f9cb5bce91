export { readDesign } from "./design-table.js";
export * from "./events/index.js";
export * from "./files/index.js";
export { fromArrays } from "./from-arrays.js";
export * from "./live/index.js";
export { readSavedReadings } from "./saved-readings.js";
export * from "./simulated/index.js";
export { simulateEeg } from "./simulated/simulate-eeg.js";
export { simulatePreictal } from "./simulated/simulate-preictal.js";
