import { FILE_LIMITS } from "./limits.js";

/** Stamps that a computer puts on packets as they arrive are often late, but not by this much. */
export const JITTER_SECONDS = 0.5;

export interface Timing {
  /** Between two samples, by the time stamps' own clock. */
  readonly periodSeconds: number;
  /** How late a stamp may be before samples count as missing. */
  readonly slackSeconds: number;
  /** The clock steps evenly, so that even one missing sample shows. */
  readonly exact?: boolean;
}

/**
 * Follows time stamps: given each sample's stamp (NaN for none), says how many samples are missing before it.
 * Where the clock jumps back, or impossibly far, one sample is said to be missing, so that no window spans the join.
 */
export function followStamps(timing: Timing, onJump: () => void): (seconds: number) => number {
  const { periodSeconds, slackSeconds } = timing;
  let { exact } = timing;
  let latest = Number.NaN;
  // A coarse clock repeats its stamp, so a step is measured against all samples since it last changed.
  let samplesSince = 0;
  return (seconds) => {
    samplesSince++;
    const step = seconds - latest;
    if (step < periodSeconds / 2 && step > -slackSeconds) exact = false;
    if (step === 0 || Number.isNaN(seconds)) return 0;
    const late = step - samplesSince * periodSeconds;
    latest = seconds;
    samplesSince = 0;
    const missing = Math.round(late / periodSeconds);
    if (step < -slackSeconds || late > FILE_LIMITS.gapSeconds || missing > FILE_LIMITS.gapSamples) {
      onJump();
      return 1;
    }
    return late > (exact ? 0.6 * periodSeconds : slackSeconds) ? missing : 0;
  };
}

/** A warning if time stamps contradict the rate that is used by more than a clock's error. */
export function rateMismatch(name: string, rate: number, measuredRate: number | undefined): string | undefined {
  if (!measuredRate || !(Math.abs(measuredRate / rate - 1) > 0.01)) return undefined;
  const shown = Number(measuredRate.toPrecision(4));
  return `${name} is read at ${rate} Hz, but its time stamps show about ${shown} Hz. If they are right, pass --rate ${shown}.`;
}
