// The EEG around alarms and marked seizures, as far as it fits into a report.
import type { Observable } from "rxjs";
import type { Chunk } from "../../../src/model/chunk.js";
import { messageOf } from "../../../src/model/errors.js";
import { clock, counted } from "../../../src/model/text.js";
import { AFTER_SECONDS, BEFORE_SECONDS, type Excerpt } from "../common/excerpt.js";
import type { Markup } from "../common/html.js";
import { type Tape, tapeOf } from "../common/tape.js";
import { type ExcerptOutline, excerptId } from "./data.js";
import { packed } from "./packed.js";
import type { Presented, Recording } from "./recordings.js";

/** Over all excerpts, as they lie in the file. */
const MOST_MEGABYTES = 12;
const MOST_EXCERPTS = 200;

/** A stretch of a recording, with the channels that were analysed. */
export type SampleReader = (recording: Recording, from: number, to: number) => Observable<Chunk>;

export interface Excerpts {
  readonly outlines: readonly (ExcerptOutline & { readonly of: object })[];
  readonly parts: readonly Markup[];
  /** Why some events have none. */
  readonly notes: readonly string[];
}

export const NO_EXCERPTS: Excerpts = { outlines: [], parts: [], notes: [] };

async function groupsAround(recording: Recording, time: number, read: SampleReader): Promise<Excerpt[]> {
  const [from, to] = [Math.max(0, time - BEFORE_SECONDS), time + AFTER_SECONDS];
  let tape: Tape | undefined;
  await read(recording, from, to).forEach((chunk) => {
    tape ??= tapeOf(chunk.stream, new Map());
    tape.add(chunk);
  });
  const groups: Excerpt[] = [];
  for (let group = tape?.excerpt(from, to, 0); group; group = tape?.excerpt(from, to, groups.length))
    groups.push(group);
  const labels = new Set(groups.flatMap(({ traces }) => traces.map(({ label }) => label)));
  if ([...recording.lanes.keys()].every((label) => labels.has(label)) && groups.length > 0) return groups;
  throw new Error("the file of that name has other channels than the readings.");
}

/** Where there is not room for all, marked seizures come first, and then alarms in order. */
export async function excerptsOf(recordings: readonly Presented[], read: SampleReader): Promise<Excerpts> {
  const events = [
    ...recordings.flatMap((recording) =>
      (recording.seizures ?? []).map((of) => ({ recording, of, time: of.onset, what: "Marked seizure", driving: [] })),
    ),
    ...recordings.flatMap((recording) =>
      recording.alarms.map((of) => ({ recording, of, time: of.time, what: "Alarm", driving: of.channels })),
    ),
  ];
  const [outlines, parts]: [Excerpts["outlines"][number][], Markup[]] = [[], []];
  const faults = new Map<Recording, string>();
  let [bytes, leftOut] = [0, 0];
  for (const { recording, of, time, what, driving } of events) {
    if (faults.has(recording)) continue;
    try {
      const groups = leftOut > 0 || outlines.length === MOST_EXCERPTS ? [] : await groupsAround(recording, time, read);
      const own = groups.map((group, n) => packed(excerptId(outlines.length, n), group));
      bytes += own.reduce((sum, { markup }) => sum + markup.length, 0);
      if (groups.length === 0 || bytes > 1e6 * MOST_MEGABYTES) {
        leftOut++;
        continue;
      }
      const near = (from: number, to = from): boolean => to >= time - BEFORE_SECONDS && from <= time + AFTER_SECONDS;
      parts.push(...own);
      outlines.push({
        ...{ of, time, driving },
        title: `${what} at ${clock(time)}${recordings.length > 1 ? ` in ${recording.name}` : ""}`,
        channels: groups.flatMap(({ traces }) => traces.map(({ label }) => label)),
        alarms: recording.alarms.filter((alarm) => near(alarm.time)),
        seizures: recording.seizures?.filter(({ onset, duration }) => near(onset, onset + duration)),
      });
    } catch (error) {
      // A mark may lie past the end of a recording that can be read well.
      if (what === "Alarm") faults.set(recording, `The EEG of ${recording.name} cannot be shown: ${messageOf(error)}`);
    }
  }
  const [firstFault] = faults.values();
  const notes = [
    firstFault && firstFault + (faults.size > 1 ? ` So it is with ${counted(faults.size - 1, "more recording")}.` : ""),
    leftOut > 0 &&
      `The EEG of ${counted(leftOut, "event")} is left out: a report holds up to ${MOST_EXCERPTS} stretches and ${MOST_MEGABYTES} MB of it.`,
  ];
  return { outlines, parts, notes: notes.filter((note) => typeof note === "string") };
}
