import type { Reading } from "../model/reading.js";
import { clock, counted } from "../model/text.js";
import { centralRange, type Range, sideOf } from "../statistics/central-range.js";

interface DepartureSettings {
  readonly referenceSeconds: number;
  readonly measures: readonly string[] | null;
  readonly windows: number;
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
 * Follows one channel's readings, and gives a reason at the moment that they leave the reference window's distribution.
 * Distribution is held against distribution, because surrogates may be biased against the data they come from:
 * the jumps of attractor trajectories add entropy, so a window's own value lies outside even its own range.
 */
export function departureWatch(settings: DepartureSettings): (reading: Reading) => string | undefined {
  const { referenceSeconds, measures, windows } = settings;
  let reference: { start: number; ranges: Map<string, Range> } | undefined;
  let runs = new Map<string, number>();
  let inside = windows;
  let armed = true;

  return (reading) => {
    const ranges = rangesOf(reading, measures);
    if (ranges.size === 0 || reading.gridStart < referenceSeconds) return undefined;
    reference ??= { start: reading.start, ranges };
    const outside = [...reference.ranges].flatMap(([name, referenceRange]) => {
      const range = ranges.get(name);
      const side = range && sideOf(range, referenceRange);
      return side ? [`${name} ${side}`] : [];
    });
    runs = new Map(outside.map((finding) => [finding, (runs.get(finding) ?? 0) + 1]));
    inside = outside.length === 0 ? inside + 1 : 0;
    armed ||= inside >= windows;
    const lasting = [...runs].filter(([, length]) => length >= windows).map(([finding]) => finding);
    if (!armed || lasting.length === 0) return undefined;
    armed = false;
    return `${lasting.join(" and ")} the distribution of the reference window at ${clock(reference.start)} in ${counted(windows, "window")}`;
  };
}
