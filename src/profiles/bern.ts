import type { ProfileData } from "./profile.js";

/** Andrzejak et al. 2012: a test of randomness for each channel, and one of nonlinear independence for each pair. */
export const bern: ProfileData = {
  name: "bern",
  window: "20s",
  filter: { highHz: 40, highOrder: 4 },
  decimateToHz: 128,
  pairs: "neighbours",
  gate: { mode: "off" },
  surrogates: { method: "iaaft", count: 19 },
  measures: ["predictionError", "interdependence", "phaseCoherence"],
  parameters: {
    predictionError: {
      dimension: 8,
      delaySamples: 4,
      neighbours: 5,
      theilerSamples: 19,
      horizonSamples: 4,
      lagsAtHz: 128,
    },
  },
  indicators: { determinism: ["predictionError"], nonlinearity: [] },
};
