import { SIGNIFICANCE } from "../model/limits.js";
import { INDICATORS, type IndicatorName, isMeasured, type Reading, type Status } from "../model/reading.js";
import type { Summary } from "../model/summary.js";
import { freshWindows } from "../statistics/overlap.js";
import { type MeasureTally, measureTally, placeOf } from "./measure-tally.js";

export interface SetSummarizer {
  add(reading: Reading): void;
  /** One for each set, in the order in which they first appeared. */
  summaries(): Summary[];
}

/** Either kind of separator: saved readings may come from another system. */
function folderOf(source: string): string {
  const cut = Math.max(source.lastIndexOf("/"), source.lastIndexOf("\\"));
  return cut < 0 ? "." : source.slice(0, Math.max(cut, 1));
}

function setTally(set: string): { add(reading: Reading): void; summary(): Summary } {
  const files = new Set<string>();
  const statuses: Partial<Record<Status, number>> = {};
  const measures = new Map<string, MeasureTally>();
  const indicators = new Map<IndicatorName, { windows: number; rejected: number; chance: number }>();
  const isFresh = freshWindows();
  const counts = { windows: 0, overlapping: 0, rejectedByAll: 0 };

  function addMeasures(reading: Reading): void {
    const fresh = isFresh(reading);
    if (!fresh) counts.overlapping++;
    for (const [name, result] of Object.entries(reading.measures)) {
      const tally = measures.get(name) ?? measureTally(name);
      measures.set(name, tally);
      tally.add(result, fresh);
    }
    const places = Object.values(reading.measures).flatMap((result) => placeOf(result) ?? []);
    if (places.length > 1 && !places.includes("within")) counts.rejectedByAll++;
  }

  function addIndicator(name: IndicatorName, { [name]: indicator }: Reading): void {
    if (!indicator) return;
    const tally = indicators.get(name) ?? { windows: 0, rejected: 0, chance: 0 };
    indicators.set(name, tally);
    tally.windows++;
    if (indicator.p <= SIGNIFICANCE) tally.rejected++;
    tally.chance = Math.max(tally.chance, indicator.rolling.chance);
  }

  return {
    add(reading) {
      files.add(reading.source);
      counts.windows++;
      statuses[reading.status] = (statuses[reading.status] ?? 0) + 1;
      if (isMeasured(reading)) addMeasures(reading);
      for (const name of INDICATORS) addIndicator(name, reading);
    },
    summary() {
      const summaries = [...measures].map(([name, tally]) => [name, tally.summary()] as const);
      return {
        type: "summary",
        set,
        files: files.size,
        windows: counts.windows,
        statuses: { ...statuses },
        overlapping: counts.overlapping,
        measures: Object.fromEntries(summaries),
        ...(summaries.filter(([, { test }]) => test).length > 1 && { rejectedByAll: counts.rejectedByAll }),
        indicators: Object.fromEntries(
          [...indicators].map(([name, tally]) => [name, { ...tally, share: tally.rejected / tally.windows }]),
        ),
      };
    },
  };
}

/** The set-level tests of Andrzejak et al. 2001. By default a set is the readings whose sources share a folder. */
export function setSummarizer(setOf = ({ source }: Reading): string => folderOf(source)): SetSummarizer {
  const sets = new Map<string, ReturnType<typeof setTally>>();
  return {
    add(reading) {
      const set = setOf(reading);
      const tally = sets.get(set) ?? setTally(set);
      sets.set(set, tally);
      tally.add(reading);
    },
    summaries: () => [...sets.values()].map((tally) => tally.summary()),
  };
}
