export { simulateSystem } from "./simulate-system.js";
