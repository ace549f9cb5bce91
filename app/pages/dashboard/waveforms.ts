import type { Ensemble } from "../../../src/model/ensemble.js";
import { windowOf } from "../../../src/model/segment.js";
import type { Profile } from "../../../src/profiles/profile.js";
import type { Waveforms } from "./messages.js";

/** For profiles that fix no delay: about a quarter of an alpha cycle. */
const DEFAULT_DELAY_SECONDS = 0.02;

/** The delay of the first measure that states one, so that the page shows the embedding that was tested. */
function delayOf({ parameters }: Profile, samplingRate: number): number {
  const { delaySamples, lagsAtHz } = Object.values(parameters).find((options) => options.delaySamples) ?? {};
  if (typeof delaySamples !== "number") return DEFAULT_DELAY_SECONDS * samplingRate;
  return typeof lagsAtHz === "number" ? (delaySamples * samplingRate) / lagsAtHz : delaySamples;
}

async function firstSurrogate(ensemble: Ensemble): Promise<number[] | undefined> {
  try {
    for await (const surrogate of ensemble.surrogates()) return [...surrogate];
  } catch {
    // The window's reading has failed for the same cause, and gives it.
  }
  return undefined;
}

export async function waveformsOf(ensemble: Ensemble, profile: Profile): Promise<Waveforms> {
  const { segment } = ensemble;
  return {
    samplingRate: segment.samplingRate,
    delaySamples: Math.max(1, Math.round(delayOf(profile, segment.samplingRate))),
    rescaled: profile.level ? "levelled" : profile.gaussianize ? "gaussianized" : undefined,
    window: [...((await ensemble.window?.().catch(() => undefined)) ?? windowOf(segment))],
    surrogate: await firstSurrogate(ensemble),
  };
}
