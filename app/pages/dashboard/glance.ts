import { SIGNIFICANCE } from "../../../src/model/limits.js";
import { INDICATORS } from "../../../src/model/reading.js";
import { indicatorColumn, STATUS_OVERLOADED } from "../common/lane.js";
import type { History } from "./history.js";
import type { Glance } from "./messages.js";

const STALLED_MS = 6000;
/** A page that opens within this time of an alarm still announces it. */
const RECENT_MS = 600_000;

/** A stream's line in the overview. */
export function glanceAt({ summary, rows, alarms, samplesAt, alarmAt, epoch, notice }: History): Glance {
  const latest = rows.latest.filter((row) => row !== undefined);
  const present = (column: string): number[] => latest.map((row) => row[column]).filter(Number.isFinite);
  const learning = present("learning");
  const aboveChance = INDICATORS.flatMap((name) => {
    const tested = present(indicatorColumn(name, "rollingP"));
    return tested.length > 0
      ? [{ name, above: tested.filter((p) => p <= SIGNIFICANCE).length, of: tested.length }]
      : [];
  });
  const flowing = performance.now() - samplesAt < STALLED_MS;
  const last = alarms.at(-1);
  return {
    id: summary.id,
    name: summary.name,
    channels: summary.channels.length,
    state: summary.ended ? "ended" : flowing ? "live" : "stalled",
    baseline: learning.length === 0 ? undefined : learning.includes(0) ? "ready" : "learning",
    overloaded: latest.some(({ status }) => status === STATUS_OVERLOADED),
    aboveChance,
    notice,
    alarm: last && {
      time: last.time,
      reason: last.reason,
      clock: last.clock,
      recent: Date.now() - alarmAt < RECENT_MS,
    },
    epoch,
  };
}
