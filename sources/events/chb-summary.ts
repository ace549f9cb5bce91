import type { Seizure } from "../../src/model/alarm.js";
import { InputError } from "../../src/model/errors.js";
import type { Events } from "./marks.js";
import { stemOf } from "./recording-name.js";
import { isSienaEntry, sienaSeizures } from "./siena-list.js";

const FILE_NAME = /^\s*File Name\s*:\s*(\S.*)$/i;
const SEIZURE_TIME = /^\s*Seizure\s+(?:\d+\s+)?(Start|End) Time:\s*(\d+(?:\.\d+)?)\s*(?:sec|s\b|$)/i;
const ANY_SEIZURE_TIME = /^\s*Seizure\s+(?:\d+\s+)?(Start|End)\b/i;
const SEIZURE_COUNT = /^\s*Number of Seizures in File:\s*(\d+)/i;

interface Entry {
  readonly file: string;
  readonly lines: string[];
}

/** Whether a line opens a recording's entry in a summary of the CHB-MIT database. */
export const isSummaryEntry = (line: string): boolean => FILE_NAME.test(line);

function entriesOf(lines: readonly string[]): Entry[] {
  const entries = new Map<string, Entry>();
  let current: Entry | undefined;
  for (const line of lines) {
    const file = FILE_NAME.exec(line)?.[1].trim();
    // Siena's lists name a file again for each of its seizures.
    if (file) current = entries.get(file) ?? { file, lines: [] };
    if (file && current) entries.set(file, current);
    else current?.lines.push(line);
  }
  return [...entries.values()];
}

/** The entry of the same name, or else the longest whose name begins the recording's: chb01_03 for chb01_03_T8-P8. */
function entryFor(entries: readonly Entry[], recording: string): Entry | undefined {
  const stem = stemOf(recording).toLowerCase();
  return entries
    .filter(({ file }) => {
      const own = stemOf(file).toLowerCase();
      return stem.startsWith(own) && !/^[a-z0-9+]/.test(stem.slice(own.length));
    })
    .sort((a, b) => b.file.length - a.file.length)[0];
}

export function hasEntryFor(lines: readonly string[], recording: string): boolean {
  return entryFor(entriesOf(lines), recording) !== undefined;
}

function seizuresIn({ file, lines }: Entry, name: string, warn: (message: string) => void): Seizure[] {
  if (isSienaEntry(lines)) return sienaSeizures(lines, `${name}, ${file}`, warn);
  const times = lines.map((line) => SEIZURE_TIME.exec(line)).filter((match) => match !== null);
  const [starts, ends] = ["start", "end"].map((side) =>
    times.filter((match) => match[1].toLowerCase() === side).map((match) => Number(match[2])),
  );
  const stated = Number(lines.map((line) => SEIZURE_COUNT.exec(line)?.[1]).find(Boolean) ?? starts.length);
  const unread = lines.filter((line) => ANY_SEIZURE_TIME.test(line)).length > times.length;
  if (unread || starts.length !== stated || ends.length !== stated || starts.some((start, k) => ends[k] < start)) {
    throw new InputError(`${name}: each seizure of ${file} needs a start time and a later end time, in seconds.`);
  }
  return starts.map((onset, k) => ({ onset, duration: ends[k] - onset })).sort((a, b) => a.onset - b.onset);
}

/** Reads one recording's seizures from a patient's summary in the CHB-MIT database, or list in the Siena database. */
export function readSummary(
  lines: readonly string[],
  name: string,
  recording: string | undefined,
  warn: (message: string) => void,
): Events {
  const entries = entriesOf(lines);
  const only = entries.length === 1 ? entries[0] : undefined;
  const entry = recording === undefined ? only : entryFor(entries, recording);
  if (entry) return { events: seizuresIn(entry, name, warn) };
  const listed = only ? only.file : `${entries[0].file} to ${entries.at(-1)?.file}`;
  const fault = recording === undefined ? "covers several recordings" : `has no entry for ${recording}`;
  throw new InputError(`${name} ${fault}. It lists ${listed}; the recording's name must begin with one of those.`);
}
