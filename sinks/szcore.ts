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

/** One recording's alarms as SzCORE's table of events: a second of `sz` for each, or one row of `bckg` if there is none. */
export function szcoreTable(alarms: readonly Pick<Alarm, "time" | "channels">[], durationSeconds: number): string {
  const row = (onset: number, duration: number, type: string, channels: string): string[] => [
    onset.toFixed(2),
    duration.toFixed(2),
    type,
    NONE,
    channels,
    NONE,
    durationSeconds.toFixed(2),
  ];
  const rows = alarms.map(({ time, channels }) => row(time, ALARM_SECONDS, "sz", channelCell(channels)));
  return [COLUMNS, ...(rows.length > 0 ? rows : [row(0, durationSeconds, "bckg", NONE)])]
    .map((cells) => `${cells.join("\t")}\n`)
    .join("");
}
