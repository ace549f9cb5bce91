import { merged } from "../../src/monitoring/scoring/recording.js";
import { readEventTable } from "./event-table.js";
import type { Events } from "./marks.js";

const TSE = /^\s*version\s*=\s*tse_/i;
const CSV = /^#\s*version\s*=\s*csv_/i;
const DURATION = /^#\s*duration\s*=\s*([\d.]+)/i;

/** Whether these are the lines of a `.tse`, `.tse_bi`, `.csv` or `.csv_bi` file of the TUH EEG corpus. */
export const isTuh = (lines: readonly string[]): boolean =>
  lines.slice(0, 8).some((line) => TSE.test(line) || CSV.test(line));

/** A seizure that is marked on each of its channels is one. */
export function readTuh(lines: readonly string[], name: string, warn: (message: string) => void): Events {
  const table = lines.map((line) =>
    TSE.test(line) ? "start_time stop_time label confidence" : line.replace(/^#.*/, ""),
  );
  const { events } = readEventTable(table, name, warn);
  const stretches = merged(
    events.map(({ onset, duration }) => ({ from: onset, to: onset + duration })),
    Number.MIN_VALUE,
  );
  const stated = lines.map((line) => DURATION.exec(line)?.[1]).find(Boolean);
  const lastStop =
    lines.some((line) => TSE.test(line)) &&
    table
      .findLast((line) => line.trim())
      ?.trim()
      .split(/\s+/)[1];
  const durationSeconds = Number(stated ?? lastStop);
  return {
    events: stretches.map(({ from, to }) => ({ onset: from, duration: to - from })),
    ...(durationSeconds > 0 && { durationSeconds }),
  };
}
