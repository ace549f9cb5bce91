import type { BaselineSettings } from "../../model/alarm-rules.js";
import { type Step, TIME_TOLERANCE } from "./steps.js";

export interface Level {
  readonly median: number;
  /** The median absolute deviation, scaled to equal the standard deviation of Gaussian values. */
  readonly spread: number;
}

/** What is normal for one feature of one channel. */
export interface Baseline {
  /** From the windows before this one. Undefined while it is learning. */
  levelAt(step: Step): Level | undefined;
  /** A `frozen` window is kept out, unless such windows last long enough to be the new normal. */
  add(value: number, step: Step, frozen: boolean): void;
  save(): SavedBaseline;
}

/** Values, oldest first, and the seconds of signal that each stands for. */
interface SavedStretch {
  readonly values: readonly number[];
  readonly lengths: readonly number[];
  readonly seconds: number;
}

export interface SavedBaseline {
  readonly normal: SavedStretch;
  readonly keptOut?: SavedStretch;
  readonly frozenSeconds?: number;
}

const MAD_TO_SD = 1.482602218505602;

function levelOf(sorted: readonly number[]): Level {
  const { length } = sorted;
  const median = (sorted[(length - 1) >> 1] + sorted[length >> 1]) / 2;
  // Walking outwards from the median meets the deviations in rising order.
  let below = (length - 1) >> 1;
  let above = below + 1;
  let [previous, current] = [0, 0];
  for (let taken = 0; taken <= length >> 1; taken++) {
    const down = below >= 0 ? median - sorted[below] : Infinity;
    const up = above < length ? sorted[above] - median : Infinity;
    if (down <= up) below--;
    else above++;
    previous = current;
    current = Math.min(down, up);
  }
  return { median, spread: MAD_TO_SD * (length % 2 === 1 ? current : (previous + current) / 2) };
}

/** The values of the last `mostSeconds` of signal, also sorted. */
interface Stretch extends SavedStretch {
  readonly values: number[];
  readonly lengths: number[];
  readonly sorted: number[];
  seconds: number;
}

function stretchOf({ values, lengths, seconds }: SavedStretch = { values: [], lengths: [], seconds: 0 }): Stretch {
  return { values: [...values], lengths: [...lengths], sorted: values.toSorted((a, b) => a - b), seconds };
}

function savedStretch({ values, lengths, seconds }: Stretch): SavedStretch {
  return { values: [...values], lengths: [...lengths], seconds };
}

function extend(stretch: Stretch, value: number, seconds: number, mostSeconds: number): void {
  const { values, lengths, sorted } = stretch;
  values.push(value);
  lengths.push(seconds);
  sorted.splice(sorted.findLastIndex((other) => other <= value) + 1, 0, value);
  stretch.seconds += seconds;
  while (values.length > 1 && stretch.seconds - lengths[0] >= mostSeconds - TIME_TOLERANCE) {
    sorted.splice(sorted.indexOf(values[0]), 1);
    stretch.seconds -= lengths[0];
    values.shift();
    lengths.shift();
  }
}

function trailingBaseline({ seconds, learnSeconds, freezeSeconds }: BaselineSettings, saved?: SavedBaseline): Baseline {
  let normal = stretchOf(saved?.normal);
  let keptOut = stretchOf(saved?.keptOut);
  let frozenSeconds = saved?.frozenSeconds ?? 0;
  return {
    levelAt: () =>
      normal.seconds >= Math.min(learnSeconds, seconds) - TIME_TOLERANCE ? levelOf(normal.sorted) : undefined,
    add(value, { fresh }, frozen) {
      extend(frozen ? keptOut : normal, value, fresh, seconds);
      frozenSeconds += fresh;
      if (frozen && frozenSeconds < freezeSeconds) return;
      if (frozen) normal = keptOut;
      if (keptOut.seconds > 0) keptOut = stretchOf();
      frozenSeconds = 0;
    },
    save: () => ({ normal: savedStretch(normal), keptOut: savedStretch(keptOut), frozenSeconds }),
  };
}

function fixedBaseline(
  { fromSeconds, toSeconds }: NonNullable<BaselineSettings["reference"]>,
  saved?: SavedBaseline,
): Baseline {
  const stretch = stretchOf(saved?.normal);
  const isAfter = ({ from, length }: Step): boolean => from + length > toSeconds + TIME_TOLERANCE;
  return {
    levelAt: (step) => (isAfter(step) && stretch.seconds > 0 ? levelOf(stretch.sorted) : undefined),
    add(value, step) {
      if (step.from >= fromSeconds - TIME_TOLERANCE && !isAfter(step)) extend(stretch, value, step.fresh, Infinity);
    },
    save: () => ({ normal: savedStretch(stretch) }),
  };
}

export function createBaseline(settings: BaselineSettings, saved?: SavedBaseline): Baseline {
  return settings.reference ? fixedBaseline(settings.reference, saved) : trailingBaseline(settings, saved);
}

/** Values that have hardly varied must not make every small change look large. */
const LEAST_RELATIVE_SPREAD = 0.01;

/** How far a value lies from the median, in robust standard deviations. Infinite if it leaves a baseline of zeros. */
export function spreadsFrom({ median, spread }: Level, value: number, leastSpread = 0): number {
  if (value === median) return 0;
  return (value - median) / Math.max(spread, leastSpread, LEAST_RELATIVE_SPREAD * Math.abs(median));
}
