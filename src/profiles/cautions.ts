import { isModuleReference } from "../model/recipe.js";
import { testSize } from "../statistics/rank-test.js";
import { measuresOf } from "./parts.js";
import type { Profile } from "./profile.js";

interface Pairing {
  readonly method: string;
  readonly measures: readonly string[];
  /** Follows "… against … surrogates". */
  readonly fault: string;
}

const ANGLES = ["ctm", "angleEntropy", "smoothness"];
const ROUGHER =
  "since restoring the exact values adds white noise and makes surrogates rougher than a low-passed signal";

/** Pairings that reject a true null hypothesis too often. docs/calibration.md has the rates. */
const OVER_REJECTING: readonly Pairing[] = [
  { method: "iaaft", measures: ANGLES, fault: `often rejects linear noise, ${ROUGHER}` },
  { method: "aaft", measures: [...ANGLES, "predictionError"], fault: `often rejects linear noise, ${ROUGHER}` },
  {
    method: "iaaftSpectrum",
    measures: ANGLES,
    fault:
      "rejects linear noise somewhat too often, since it responds to what is left of the jump between a window's ends",
  },
  {
    method: "attractorTrajectory",
    measures: ["gkaEntropy"],
    fault: "rejects even the system that the window came from, since the surrogates' jumps add entropy",
  },
];

function methodName({ surrogates: { method }, parameters }: Profile): string {
  return method === "iaaft" && parameters.iaaft?.exact === "spectrum" ? "iaaftSpectrum" : method;
}

function tooFewSurrogates(count: number, tails: readonly string[]): string[] {
  const oneSided = testSize(count, "lower") > 0;
  if (oneSided && (testSize(count, "both") > 0 || !tails.includes("both"))) return [];
  const which = oneSided ? "no two-sided test, such as slope asymmetry's," : "no test";
  return [`With ${count} surrogates ${which} can reach p ≤ 0.05. One-sided tests need 19, two-sided ones 39.`];
}

/** What a user should know before trusting this profile's p-values. */
export function cautionsOf(profile: Profile): string[] {
  const { count } = profile.surrogates;
  const tested = measuresOf(profile)
    .map((measure) => (isModuleReference(measure) ? { name: "", tail: "unknown" } : measure))
    .filter(({ tail }) => tail !== "none");
  if (count === 0 || tested.length === 0) return [];
  const pairings = OVER_REJECTING.filter(({ method }) => method === methodName(profile)).flatMap((pairing) => {
    const names = pairing.measures.filter((name) => tested.some((measure) => measure.name === name));
    if (names.length === 0) return [];
    const finding = `Testing ${names.join(", ")} against ${pairing.method} surrogates ${pairing.fault}.`;
    return [pairing.method === "attractorTrajectory" ? finding : `${finding} Check with phasewatch calibrate.`];
  });
  return [
    ...tooFewSurrogates(
      count,
      tested.map(({ tail }) => tail),
    ),
    ...pairings,
  ];
}
