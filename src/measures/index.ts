export { aaft } from "../surrogates/aaft.js";
export { attractorTrajectory } from "../surrogates/attractor-trajectory.js";
export { fourier } from "../surrogates/fourier.js";
export { pseudoPeriodic } from "../surrogates/pseudo-periodic.js";
export { shuffle } from "../surrogates/shuffle.js";
export { gkaDimension, gkaEntropy, gkaNoise } from "./gaussian-kernel.js";
export { correlationDimension, kaplanIntercept, kaplanSlope, onePercentRadius, redundancy } from "./pair-families.js";
export { angleEntropy, ctm, smoothness } from "./smoothness.js";
