import type { Catalogue } from "../model/catalogue.js";
import type { Measure } from "../model/measure.js";
import { effectiveDimension } from "./effective-dimension.js";
import { alphaFraction, autocorrelationTime, coherenceTime, lineLength, thetaFraction, totalPower } from "./linear.js";
import { predictionError } from "./prediction-error.js";
import { slopeAsymmetry } from "./slope-asymmetry.js";

export const MEASURES: Catalogue<Measure> = {
  predictionError,
  slopeAsymmetry,
  effectiveDimension,
  totalPower,
  thetaFraction,
  alphaFraction,
  autocorrelationTime,
  coherenceTime,
  lineLength,
};
