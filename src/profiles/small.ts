import type { ProfileData } from "./profile.js";

/** Small 2003. Its surrogates show how far an invariant varies within one state, so they feed no indicator. */
export const small: ProfileData = {
  name: "small",
  window: 1000,
  gate: { mode: "off" },
  surrogates: { method: "attractorTrajectory", count: 500 },
  measures: ["gkaDimension", "gkaEntropy", "gkaNoise"],
  indicators: { determinism: [], nonlinearity: [] },
};
