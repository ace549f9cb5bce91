import type { Reading } from "../model/reading.js";

/** Far below any sampling interval, and far above the rounding of times. */
export const SAME_TIME_SECONDS = 1e-7;

/** Tells, for readings in their order, whether each is a fresh trial: clear of its channel's last window that was one. */
export function freshWindows(): (reading: Reading) => boolean {
  const lastFresh = new Map<string, { from: number; to: number }>();
  return ({ source, channel, gridStart: from, start, end }) => {
    const key = `${source}\n${channel}`;
    const last = lastFresh.get(key);
    if (last && from >= last.from && from < last.to - SAME_TIME_SECONDS) return false;
    lastFresh.set(key, { from, to: from + end - start });
    return true;
  };
}
