import type { Profile } from "../../../src/profiles/profile.js";
import { inWords } from "./wording.js";

const THROUGH_A_FUNCTION = "possibly seen through a fixed monotonic function";
const RESCALED_NOISE = `linear Gaussian noise, ${THROUGH_A_FUNCTION}`;

/** What the surrogates of each method stand for. */
const HYPOTHESES = new Map([
  ["iaaft", RESCALED_NOISE],
  ["iaaftSpectrum", RESCALED_NOISE],
  ["aaft", RESCALED_NOISE],
  ["fourier", "linear Gaussian noise"],
  ["shuffle", "noise whose samples are independent"],
  ["pseudoPeriodic", "a periodic orbit with independent noise"],
  ["attractorTrajectory", "a further run of its own dynamics"],
  ["truncatedFourier", "linear noise on top of its own slow trend"],
  ["wavelet", "linear noise whose power in each band follows its own course over time"],
]);

/** Those whose surrogates have the same spectrum and amplitude throughout the window. */
const STATIONARY = new Set(["iaaft", "iaaftSpectrum", "aaft", "fourier"]);

/** Completes "each window is …". Nothing where no surrogates are made. */
function ofChannels({ surrogates: { method, count }, level, gaussianize }: Profile): string | undefined {
  if (count === 0) return undefined;
  const known = HYPOTHESES.get(method);
  const what = method === "fourier" && gaussianize ? RESCALED_NOISE : known;
  const noise = what ?? `like the surrogates of ${inWords(method)}`;
  if (level) return `${noise}, with an amplitude that may vary slowly`;
  return STATIONARY.has(method) ? `stationary ${noise}` : noise;
}

/** The null hypothesis that a profile's surrogates stand for, as a clause. */
export function nullHypothesisOf(profile: Profile): string | undefined {
  const noise = ofChannels(profile);
  return noise && `each window is ${noise}`;
}

export const PAIR_HYPOTHESIS =
  "the two channels are stationary linear Gaussian noise with any linear coupling, each possibly seen through a fixed monotonic function";
