import type { Reading } from "../model/reading.js";
import { clock, counted } from "../model/text.js";
import { centralRange, type Range, sideOf } from "../statistics/central-range.js";

interface DepartureSettings {
  readonly referenceSeconds: number;
  readonly measures: readonly string[] | null;
  readonly windows: number;
}

/** All that is remembered of one channel. It survives JSON. */
export interface Departure {
  readonly reference: { readonly start: number; readonly ranges: readonly (readonly [string, Range])[] };
  /** For how many windows running each finding has held. */
  readonly runs: readonly (readonly [string, number])[];
  readonly inside: number;
  readonly armed: boolean;
}

function rangesOf({ measures }: Reading, watched: readonly string[] | null): Map<string, Range> {
  const ranges = new Map<string, Range>();
  for (const [name, { surrogateValues = [] }] of Object.entries(measures)) {
    if (watched && !watched.some((family) => name === family || name.startsWith(`${family}.`))) continue;
    const range = centralRange(surrogateValues);
    if (range) ranges.set(name, range);
  }
  return ranges;
}

/**
 * Takes a channel's next reading, and gives a reason at the moment that it leaves the reference window's distribution.
 * Distribution is held against distribution, because surrogates may be biased against the data they come from:
 * the jumps of attractor trajectories add entropy, so a window's own value lies outside even its own range.
 */
export function followDeparture(
  { referenceSeconds, measures, windows }: DepartureSettings,
  before: Departure | null,
  reading: Reading,
): { readonly state: Departure | null; readonly reason?: string } {
  const ranges = rangesOf(reading, measures);
  if (ranges.size === 0 || reading.gridStart < referenceSeconds) return { state: before };
  const reference = before?.reference ?? { start: reading.start, ranges: [...ranges] };
  const outside = reference.ranges.flatMap(([name, referenceRange]) => {
    const range = ranges.get(name);
    const side = range && sideOf(range, referenceRange);
    return side ? [`${name} ${side}`] : [];
  });
  const earlier = new Map(before?.runs);
  const runs = outside.map((finding) => [finding, (earlier.get(finding) ?? 0) + 1] as const);
  const inside = outside.length === 0 ? (before?.inside ?? windows) + 1 : 0;
  const armed = (before?.armed ?? true) || inside >= windows;
  const lasting = runs.filter(([, length]) => length >= windows).map(([finding]) => finding);
  const state = { reference, runs, inside, armed: armed && lasting.length === 0 };
  if (!armed || lasting.length === 0) return { state };
  const place = `the distribution of the reference window at ${clock(reference.start)}`;
  return { state, reason: `${lasting.join(" and ")} ${place} in ${counted(windows, "window")}` };
}
