import type { SeizureEvent } from "../../../src/model/alarm.js";
import { clock, counted, printable } from "../../../src/model/text.js";
import { noAlarmWords, type WatchState } from "../../../src/monitoring/watched.js";

/** What was found in one recording. */
export interface Finding {
  readonly source: string;
  readonly file: string;
  readonly durationSeconds: number;
  readonly state: WatchState;
  /** In which some channel had a measured window and a baseline. */
  readonly watchedSeconds: number;
  readonly seizures: readonly SeizureEvent[];
}

const MOST_CHANNELS = 6;

function seizureLine({ onset, duration, alarmTime, channels, unfinished }: SeizureEvent): string {
  const more = channels.length > MOST_CHANNELS ? ` and ${channels.length - MOST_CHANNELS} more` : "";
  const end = `${clock(onset + duration)}${unfinished ? " or later" : ""}`;
  return `  ${clock(onset)} to ${end}, alarm at ${clock(alarmTime)}, on ${channels.slice(0, MOST_CHANNELS).join(", ")}${more}`;
}

export function findingLines({ source, durationSeconds, state, watchedSeconds, seizures }: Finding): string[] {
  const found = seizures.length > 0 ? counted(seizures.length, "possible seizure") : noAlarmWords(state);
  const watched = state === "watched" ? ` (watched for ${clock(watchedSeconds)} of ${clock(durationSeconds)})` : "";
  return [`${source}: ${found}${watched}`, ...seizures.map(seizureLine)].map(printable);
}

export function closingLines(findings: readonly Finding[], out: string): string[] {
  const seizures = findings.flatMap((finding) => finding.seizures).length;
  const unwatched = findings.filter(({ state }) => state !== "watched").length;
  return [
    "",
    printable(
      `Found ${counted(seizures, "possible seizure")} in ${counted(findings.length, "recording")}. The event files are in ${out}.`,
    ),
    ...(unwatched > 0
      ? [`Not watched: ${counted(unwatched, "recording")}. There, a file without events says nothing about seizures.`]
      : []),
    "Look at the EEG of each before you believe it: analyze --report shows it. A research tool, not a medical device.",
  ];
}
