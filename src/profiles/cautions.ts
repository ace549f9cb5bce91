import { detectorOf } from "../model/alarm-rules.js";
import { INDICATORS } from "../model/reading.js";
import { isModuleReference } from "../model/recipe.js";
import { testSize } from "../statistics/rank-test.js";
import { allMeasuresOf, familyOf, isUrl } from "./parts.js";
import type { Profile } from "./profile.js";

interface Pairing {
  readonly methods: readonly string[];
  readonly measures: readonly string[];
  /** Ends the sentence "Testing … against … surrogates". */
  readonly fault: string;
  /** Whether the profile has a step that removes the fault. */
  mended?(profile: Profile): boolean;
}

const ANGLES = ["ctm", "angleEntropy", "smoothness"];
const CALIBRATE = "phasewatch calibrate measures how often on your recording";
const ROUGHER = `often rejects linear noise: restoring the exact values adds white noise, which makes surrogates rougher than a low-passed signal (${CALIBRATE})`;
const JUMPS =
  "often rejects the very system that the window came from: the surrogates' jumps add entropy, and they reuse the window's own noise";

const SWELLING_PAIRS =
  "The tests of pairs also reject linear noise whose amplitude swells and fades in both channels together, as scalp EEG does. For scalp EEG, use --profile scalp with --pairs.";

/** Pairings that reject a true null hypothesis too often. */
const OVER_REJECTING: readonly Pairing[] = [
  { methods: ["iaaft"], measures: ANGLES, fault: ROUGHER },
  { methods: ["aaft"], measures: [...ANGLES, "predictionError"], fault: ROUGHER },
  {
    methods: ["iaaftSpectrum", "fourier"],
    measures: ANGLES,
    fault: `rejects linear noise about twice as often as it should: what is left of the jump between a window's ends roughens its surrogates (${CALIBRATE})`,
  },
  {
    methods: ["iaaft", "aaft"],
    measures: ["sampleEntropy", "recurrenceDeterminism", "higuchiDimension", "permutationEntropy"],
    fault:
      "rejects skewed linear noise too often (sample entropy and recurrence determinism in over a third of the windows). Add --gaussianize, or use --profile scalp",
    mended: ({ gaussianize, gaussianizeAboveKurtosis }) => gaussianize || Boolean(gaussianizeAboveKurtosis),
  },
  {
    methods: ["truncatedFourier"],
    measures: ["predictionError", "slopeAsymmetry"],
    fault: `rejects linear noise too often if it is skewed or levelled, since the surrogates are Gaussian (${CALIBRATE})`,
  },
  { methods: ["pseudoPeriodic"], measures: [...ANGLES, "gkaEntropy"], fault: JUMPS },
  {
    methods: ["attractorTrajectory"],
    measures: [...ANGLES, "predictionError", "gkaEntropy", "gkaNoise"],
    fault: JUMPS,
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
  const tested = allMeasuresOf(profile)
    .map((measure) => (isModuleReference(measure) ? { name: "", tail: "unknown" } : measure))
    .filter(({ tail }) => tail !== "none");
  if (count === 0 || tested.length === 0) return [];
  const method = methodName(profile);
  const pairings = OVER_REJECTING.filter(
    ({ methods, mended }) => methods.includes(method) && !mended?.(profile),
  ).flatMap(({ measures, fault }) => {
    const names = measures.filter((name) => tested.some((measure) => measure.name === name));
    return names.length > 0 ? [`Testing ${names.join(", ")} against ${method} surrogates ${fault}.`] : [];
  });
  return [
    ...tooFewSurrogates(
      count,
      tested.map(({ tail }) => tail),
    ),
    ...pairings,
    ...(profile.pairs && !profile.level && !profile.surrogates.pairMethod ? [SWELLING_PAIRS] : []),
  ];
}

/** A list of measures that leaves out the detector's would otherwise weaken or silence it without a word. */
export function detectorCautions(profile: Profile): string[] {
  const known: readonly string[] = [...profile.measures.map(familyOf), ...INDICATORS];
  const weights = profile.measures.some(isUrl) ? {} : (detectorOf(profile)?.weights ?? {});
  const missing = Object.keys(weights).filter(
    (feature) => weights[feature] !== 0 && !known.includes(familyOf(feature)),
  );
  return missing.length > 0
    ? [`The seizure detector will miss seizures without ${missing.join(", ")}. Add them to --measures.`]
    : [];
}
