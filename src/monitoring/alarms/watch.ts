import type { Alarm } from "../../model/alarm.js";
import type { Reading } from "../../model/reading.js";
import type { Step } from "./steps.js";

/** The stretch that an alarm is about, as far as it is known. Times are in seconds. */
export interface Episode {
  readonly alarmTime: number;
  readonly onset: number;
  readonly end: number;
  readonly channels: readonly string[];
  readonly score?: number;
  readonly unfinished?: true;
}

export interface Decision {
  readonly alarm?: Pick<Alarm, "channels" | "reason" | "score" | "evidence">;
  /** The episode of an earlier alarm, now that it is over. */
  readonly ended?: Episode;
}

/** One way of raising alarms, on all channels of one recording. */
export interface Watch<Saved> {
  /** Takes in a channel's window, and says whether that channel has a baseline yet. */
  observe(reading: Reading, step: Step): Reading["baseline"];
  /** Weighs the channels, once all that share a window are in. It raises no alarm while `refractory`. */
  decide(time: number, refractory: boolean): Decision;
  /** The episode that is going on. */
  episode(): Episode | null;
  save(): Saved;
}

export const joined = (first: readonly string[], later: readonly string[]): string[] => [
  ...new Set([...first, ...later]),
];
