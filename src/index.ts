export { workerPool } from "#worker-pool";
export { inlineExecutor } from "./executors/inline.js";
export { effectiveDimension } from "./measures/effective-dimension.js";
export * from "./measures/index.js";
export {
  alphaFraction,
  autocorrelationTime,
  coherenceTime,
  lineLength,
  thetaFraction,
  totalPower,
} from "./measures/linear.js";
export { predictionError } from "./measures/prediction-error.js";
export { slopeAsymmetry } from "./measures/slope-asymmetry.js";
export type { Alarm } from "./model/alarm.js";
export type { Chunk, StreamInfo } from "./model/chunk.js";
export type { Ensemble, SurrogateMethod } from "./model/ensemble.js";
export { PhasewatchError } from "./model/errors.js";
export type { Measure } from "./model/measure.js";
export type { MeasureResult, Reading } from "./model/reading.js";
export type { Segment } from "./model/segment.js";
export type { Profile } from "./profiles/profile.js";
export { resolveProfile, runOf } from "./profiles/resolve.js";
export * from "./statistics/scoring/index.js";
export * from "./statistics/study/index.js";
export { iaaft } from "./surrogates/iaaft.js";
