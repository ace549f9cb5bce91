import { listText } from "../../../sinks/studies/statistic-text.js";
import type { AlarmKind } from "../../../src/model/alarm.js";
import { UsageError } from "../../../src/model/errors.js";
import { type Entry, type Scorecard, scorecardOf } from "../../../src/monitoring/scoring/scorecard.js";
import { noAlarmWords } from "../../../src/monitoring/watched.js";
import { type EventFinder, findEvents } from "../common/find-events.js";
import { reportError, warn } from "../common/messages.js";
import { refuseToOverwrite } from "../common/output.js";
import { lengthOf } from "../common/recording-length.js";
import { writeText } from "../common/write-text.js";
import { type Collected, collect } from "./collect.js";
import { type Marked, markedStretch } from "./marked.js";
import type { Replayed } from "./replay.js";
import { scoreText } from "./text.js";
import { type AlarmList, writeTsv } from "./write-tsv.js";

export interface ScoreFlags {
  readonly events?: readonly string[];
  readonly horizon?: number;
  readonly occurrence?: number;
  readonly sweep?: readonly number[];
  readonly tried?: number;
  readonly config?: string;
  readonly format: "table" | "json";
  readonly out?: string;
  readonly tsv?: string;
}

type Scored = Replayed & Marked;

function checkFlags({ events, tsv, out = "-", occurrence }: ScoreFlags): void {
  if (!events && tsv === undefined) {
    throw new UsageError(
      "score needs the marked seizures. Pass --events FILE, or --tsv FILE just to write the alarms.",
    );
  }
  if (events && tsv === out)
    throw new UsageError("--tsv and the scores would go to the same place. Give each its own.");
  if (occurrence === 0) throw new UsageError("--occurrence must be longer than 0, such as 30m.");
}

/** A recording without usable events is reported, and the others are still scored. */
async function withEvents(recordings: readonly Replayed[], finder: EventFinder | undefined): Promise<Scored[]> {
  const scored: Scored[] = [];
  for (const recording of recordings) {
    try {
      const events = (await finder?.eventsOf(recording.source, recordings.length === 1)) ?? { events: [] };
      scored.push({ ...recording, ...markedStretch(recording, events) });
    } catch (error) {
      reportError(error);
    }
  }
  return scored;
}

/** SzCORE's evaluation takes a table of any other length than its reference's for one without events. */
async function wholeLengthOf({ source, input, statedSeconds, fromSeconds, durationSeconds }: Scored): Promise<number> {
  const reached = fromSeconds + durationSeconds;
  const length = statedSeconds ?? (await lengthOf(source, input));
  if (length === undefined)
    warn(`${source} is not here, so its recordingDuration is where the readings end. Pass --events to take theirs.`);
  return length !== undefined && length >= reached - 1 ? length : reached;
}

function unwatchedNotes(recordings: readonly Scored[]): string[] {
  const sources = recordings
    .filter(({ state, windows }) => windows > 0 && state === "learning")
    .map(({ source }) => source);
  return sources.length > 0 ? [`${listText(sources)}: ${noAlarmWords("learning")}.`] : [];
}

function scorecard(
  { contenders, missingFeatures }: Collected,
  recordings: readonly Scored[],
  flags: ScoreFlags,
): Scorecard {
  const entries = (wanted: AlarmKind): Entry[] =>
    contenders.flatMap(({ kind, alarmsIn, ...variant }) =>
      kind === wanted ? [{ ...variant, alarms: recordings.map(alarmsIn) }] : [],
    );
  return scorecardOf(
    { recordings, missingFeatures, detection: entries("detection"), anticipation: entries("anticipation") },
    { horizonSeconds: flags.horizon, occurrenceSeconds: flags.occurrence, tried: flags.tried },
  );
}

export async function runScore(paths: readonly string[], flags: ScoreFlags): Promise<void> {
  checkFlags(flags);
  const finder = flags.events && (await findEvents(flags.events, warn));
  const inputs = [...paths, ...(finder?.files ?? []), ...(flags.config ? [flags.config] : [])];
  for (const path of [flags.out, flags.tsv]) if (path) refuseToOverwrite(path, inputs);
  const collected = await collect(paths, flags);
  const recordings = await withEvents(collected.recordings, finder);
  if (recordings.length === 0) return;
  inputs.push(...recordings.map(({ source }) => source));
  if (flags.tsv !== undefined) {
    const lists: AlarmList[] = [];
    for (const recording of recordings)
      lists.push({
        ...recording,
        alarms: collected.contenders[0].alarmsIn(recording),
        endSeconds: await wholeLengthOf(recording),
      });
    await writeTsv(flags.tsv, lists, inputs);
  }
  if (!finder) return;
  const scores = scorecard(collected, recordings, flags);
  const card = { ...scores, notes: [...collected.notes, ...unwatchedNotes(recordings), ...scores.notes] };
  await writeText(flags.out, `${flags.format === "json" ? JSON.stringify(card, null, 2) : scoreText(card)}\n`, inputs);
}
