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

/** The same for pairs. Nothing where none are tested, or where the method is the user's own. */
export function pairHypothesisOf({ pairs, level, surrogates }: Profile): string | undefined {
  const { count, pairMethod = "bivariateIaaft" } = surrogates;
  if (!pairs || count === 0 || pairMethod !== "bivariateIaaft") return undefined;
  const noise = `linear Gaussian noise with any linear coupling, each channel ${THROUGH_A_FUNCTION}`;
  return level ? `each pair is ${noise}, with amplitudes that may vary slowly` : `each pair is stationary ${noise}`;
}

/** All of a profile's null hypotheses, as one clause. */
export function hypothesesOf(profile: Profile): string | undefined {
  return [nullHypothesisOf(profile), pairHypothesisOf(profile)].filter(Boolean).join("; ") || undefined;
}
