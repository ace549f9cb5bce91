import type { ProfileData } from "./profile.js";

/** Both papers of Jeong et al. 2002. Where they differ, it follows the one in the IEEE Transactions. */
export const jeong: ProfileData = {
  name: "jeong",
  window: 2000,
  slack: 300,
  trim: "jumpAndSlip",
  gate: { mode: "flag", test: "bins" },
  surrogates: { method: "iaaft", count: 19 },
  measures: ["ctm", "angleEntropy", "smoothness"],
  indicators: { determinism: ["ctm"], nonlinearity: ["ctm", "angleEntropy"] },
};
