import type { Reading } from "../model/reading.js";

/** `watched` once any channel had a baseline to compare with, `learning` before, and `unmeasured` if alarms had no input. */
export type WatchState = "unmeasured" | "learning" | "watched";

/** Folds a recording's readings into how far it was watched. Begin with undefined. */
export function watchStateAfter(state: WatchState | undefined, { baseline }: Pick<Reading, "baseline">): WatchState {
  if (state === "watched" || baseline === "ready") return "watched";
  return baseline ?? state ?? "unmeasured";
}

/** What to say of a recording that had alarms switched on and raised none. */
export function noAlarmWords(state: WatchState = "unmeasured"): string {
  return {
    watched: "no alarm was raised",
    learning: "not watched: it ended while the baseline was still learning",
    unmeasured: "not watched: no EEG window could be measured",
  }[state];
}
