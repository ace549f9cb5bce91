import type { Seizure } from "../../model/alarm.js";

/** One recording's alarms and marked seizures. Times are seconds from its start. */
export interface ScoredRecording {
  /** An alarm lasts `duration`; by default one second. */
  readonly alarms: readonly { readonly time: number; readonly duration?: number }[];
  readonly events: readonly Seizure[];
  /** How long the scored stretch is. */
  readonly durationSeconds: number;
  /** Where it begins. Default 0. */
  readonly fromSeconds?: number;
}

export interface Interval {
  readonly from: number;
  readonly to: number;
}

/** SzCORE's evaluation samples events once a second, and would not see a shorter alarm. */
export const ALARM_SECONDS = 1;
/** SzCORE counts events that are closer than this as one. */
export const MERGE_SECONDS = 90;
export const HOUR_SECONDS = 3600;

/** In order of time, with those that are less than `gapSeconds` apart joined. */
export function merged(intervals: readonly Interval[], gapSeconds: number): Interval[] {
  const joined: Interval[] = [];
  for (const next of intervals.toSorted((a, b) => a.from - b.from)) {
    const last = joined.at(-1);
    if (last && next.from - last.to < gapSeconds) joined.splice(-1, 1, { ...last, to: Math.max(last.to, next.to) });
    else joined.push(next);
  }
  return joined;
}

export function seizuresOf({ events }: Pick<ScoredRecording, "events">): Interval[] {
  return merged(
    events.map(({ onset, duration }) => ({ from: onset, to: onset + duration })),
    MERGE_SECONDS,
  );
}

export function sumOf<Item>(items: readonly Item[], count: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + count(item), 0);
}

/** Null where there is nothing to divide by. */
export const ratioOf = (part: number, whole: number): number | null => (whole > 0 ? part / whole : null);
