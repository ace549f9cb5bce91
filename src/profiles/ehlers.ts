import type { ProfileData } from "./profile.js";

const NONLINEAR = [
  "slopeAsymmetry",
  "correlationDimension",
  "onePercentRadius",
  "kaplanIntercept",
  "kaplanSlope",
  "redundancy",
];

/** Ehlers et al. 1998: 25 nonlinear measures and five linear ones. Its lags are stated for 256 Hz. */
export const ehlers: ProfileData = {
  name: "ehlers",
  window: "8s",
  slack: "2s",
  filter: { highHz: 45, highOrder: 4 },
  trim: "mismatch",
  gate: { mode: "off" },
  surrogates: { method: "aaft", count: 39 },
  measures: [...NONLINEAR, "totalPower", "thetaFraction", "alphaFraction", "autocorrelationTime", "coherenceTime"],
  indicators: { determinism: ["kaplanIntercept", "kaplanSlope", "correlationDimension"], nonlinearity: NONLINEAR },
};
