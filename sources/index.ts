export * from "./files/index.js";
export { fromArrays } from "./from-arrays.js";
export * from "./live/index.js";
export * from "./simulated/index.js";
export { simulateEeg } from "./simulated/simulate-eeg.js";
