import type { ProfileData } from "./profile.js";

/** Andrzejak et al. 2001. The published recordings lack the paper's 40 Hz low-pass, so the profile applies it. */
export const andrzejak: ProfileData = {
  name: "andrzejak",
  window: "23.6s",
  slack: 300,
  filter: { highHz: 40, highOrder: 2 },
  trim: "slopeSign",
  gate: { mode: "flag", test: "surrogateRange" },
  surrogates: { method: "iaaft", count: 39 },
  measures: ["predictionError", "effectiveDimension"],
  parameters: {
    predictionError: { dimension: 6, delaySamples: 8, neighbours: 5, theilerSamples: 25, horizonSamples: 65 },
  },
  indicators: {
    determinism: ["predictionError", "effectiveDimension"],
    nonlinearity: ["predictionError", "effectiveDimension"],
  },
};
