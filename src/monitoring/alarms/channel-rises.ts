import type { BaselineSettings } from "../../model/alarm-rules.js";
import type { Reading } from "../../model/reading.js";
import { createBaseline, type SavedBaseline } from "./baseline.js";
import { featureOf, isTested } from "./features.js";
import type { Step } from "./steps.js";

/** Added to the baseline's spread in quadrature: for an amplitude a change of a fifth, and for a z-score chance itself. */
const LEAST_SPREAD = { amplitude: 0.2, tested: 1 };
/** One channel's rise counts this much at most, so that a broken electrode cannot speak for a montage. */
const GREATEST_RISE = 8;

/** A channel's last window that had any of the features. Null stands for one that is missing or has no baseline yet. */
interface Latest {
  readonly step: Step;
  readonly values: readonly (number | null)[];
  readonly rises: readonly (number | null)[];
  readonly learnt: boolean;
}

export interface SavedRises {
  readonly baselines: readonly SavedBaseline[];
  readonly latest: Latest | null;
}

/** How far each feature of one channel has risen above that channel's own baseline, in robust standard deviations. */
export interface ChannelRises {
  readonly latest: Latest | null;
  /** Says whether the reading had any of the features. */
  judge(reading: Reading, step: Step): boolean;
  /** Lets the baselines take in the window last judged. */
  learn(frozen: boolean): void;
  save(): SavedRises;
}

/** Amplitudes are compared by their logarithms, so that neither the unit nor the montage matters. */
function valueIn(reading: Reading, feature: string): number | null {
  const value = featureOf(reading, feature)?.value;
  if (value === undefined || isTested(feature)) return value ?? null;
  return value > 0 ? Math.log(value) : null;
}

export function channelRises(
  features: readonly string[],
  settings: BaselineSettings,
  saved?: SavedRises,
): ChannelRises {
  const baselines = features.map((_, f) => createBaseline(settings, saved?.baselines[f]));
  const least = features.map((feature) => LEAST_SPREAD[isTested(feature) ? "tested" : "amplitude"]);
  let latest = saved?.latest ?? null;
  return {
    get latest() {
      return latest;
    },
    judge(reading, step) {
      const values = features.map((feature) => valueIn(reading, feature));
      if (values.every((value) => value === null)) return false;
      const rises = values.map((value, f) => {
        const level = baselines[f].levelAt(step);
        if (value === null || !level) return null;
        const rise = (value - level.median) / Math.hypot(level.spread, least[f]);
        return Math.max(-GREATEST_RISE, Math.min(GREATEST_RISE, rise));
      });
      latest = { step, values, rises, learnt: false };
      return true;
    },
    learn(frozen) {
      if (!latest || latest.learnt) return;
      for (const [f, value] of latest.values.entries())
        if (value !== null) baselines[f].add(value, latest.step, frozen && latest.rises[f] !== null);
      latest = { ...latest, learnt: true };
    },
    save: () => ({ baselines: baselines.map((baseline) => baseline.save()), latest }),
  };
}
