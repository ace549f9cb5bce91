import type { Alarm } from "../src/model/alarm.js";
import { printable } from "../src/model/text.js";
import { ALARM_SECONDS } from "../src/monitoring/scoring/recording.js";

const COLUMNS = ["onset", "duration", "eventType", "confidence", "channels", "dateTime", "recordingDuration"];
const NONE = "n/a";

/** A label must not end its cell or its place in the list, nor be run as a formula by a spreadsheet. */
function channelCell(channels: readonly string[]): string {
  const cell = channels.map((label) => printable(label).replace(/[,"]/g, "_")).join(",");
  return cell.replace(/^[=+\-@]/, "'$&") || NONE;
}

interface SzcoreEvent extends Pick<Alarm, "time" | "channels"> {
  /** In seconds from `time`. Default 1. */
  readonly duration?: number;
  /** From 0 to 1. */
  readonly confidence?: number;
}

/** One recording's alarms or seizures as SzCORE's table of events: a row of `sz` for each, or one of `bckg` if there is none. */
export function szcoreTable(alarms: readonly SzcoreEvent[], durationSeconds: number): string {
  const row = (onset: number, duration: number, type: string, confidence: string, channels: string): string[] => [
    onset.toFixed(2),
    duration.toFixed(2),
    type,
    confidence,
    channels,
    NONE,
    durationSeconds.toFixed(2),
  ];
  const rows = alarms.map(({ time, duration = ALARM_SECONDS, confidence, channels }) =>
    row(time, duration, "sz", confidence?.toFixed(2) ?? NONE, channelCell(channels)),
  );
  return [COLUMNS, ...(rows.length > 0 ? rows : [row(0, durationSeconds, "bckg", NONE, NONE)])]
    .map((cells) => `${cells.join("\t")}\n`)
    .join("");
}
