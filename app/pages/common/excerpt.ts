// The EEG around an alarm or a seizure, in the form in which both pages receive it.

/** How far an excerpt reaches before and after its event. */
export const BEFORE_SECONDS = 30;
export const AFTER_SECONDS = 60;
/** How many channels' traces a page shows at once. */
export const TRACE_CHANNELS = 32;

/** A point is `step` times the sum of the differences so far, which compress well. Null is a lost sample. */
export interface PackedTrace {
  readonly label: string;
  readonly unit?: string;
  readonly step: number;
  readonly differences: readonly (number | null)[];
}

/** A group of channels over one stretch of time. */
export interface Excerpt {
  /** The time of the first point, in seconds. */
  readonly from: number;
  readonly pointsPerSecond: number;
  /** How many samples of the fastest channel a point is the mean of. */
  readonly samplesAPoint: number;
  readonly traces: readonly PackedTrace[];
}

/** Rounding then stays below a sixteenth of the usual change from one point to the next. */
const STEPS_A_CHANGE = 8;
const SAMPLED_CHANGES = 500;

function stepFor(points: Float32Array): number {
  const changes: number[] = [];
  const every = Math.ceil(points.length / SAMPLED_CHANGES);
  let largest = 0;
  for (let n = 1; n < points.length; n++) {
    const change = Math.abs(points[n] - points[n - 1]);
    if (change > largest) largest = change;
    if (change > 0 && n % every === 0) changes.push(change);
  }
  const usual = changes.sort((a, b) => a - b)[changes.length >> 1] ?? (largest || 1);
  return 2 ** Math.floor(Math.log2(usual / STEPS_A_CHANGE));
}

export function packPoints(points: Float32Array): Pick<PackedTrace, "step" | "differences"> {
  const step = stepFor(points);
  let last = 0;
  const differences = Array.from(points, (point) => {
    if (!Number.isFinite(point)) return null;
    const before = last;
    last = Math.round(point / step);
    return last - before;
  });
  return { step, differences };
}

export function unpackPoints({ step, differences }: PackedTrace): Float64Array {
  let sum = 0;
  return Float64Array.from(differences, (difference) => {
    if (difference === null) return Number.NaN;
    sum += difference;
    return sum * step;
  });
}
