// The report's tables. They are plain markup, so they can be searched, copied and printed.

import { summaryCells } from "../../../sinks/summary-table.js";
import type { Alarm, Seizure } from "../../../src/model/alarm.js";
import type { Summary } from "../../../src/model/summary.js";
import { clock, counted } from "../../../src/model/text.js";
import { html, type Markup } from "../common/html.js";
import { inWords, STATUS_WORDS } from "../common/wording.js";
import type { Presented, Recording, UnmeasuredStretch } from "./recordings.js";

const MOST_ROWS = 1000;
const MOST_LISTED_CHANNELS = 8;

type Cell = string | number | Markup;

function table(head: readonly string[], rows: readonly (readonly Cell[])[]): Markup {
  const body = rows.slice(0, MOST_ROWS).map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>\n`);
  const more = rows.length - MOST_ROWS;
  return html`<div class="scroll" tabindex="0"><table>
<thead><tr>${head.map((title) => html`<th>${title}</th>`)}</tr></thead>
<tbody>${body}</tbody>
</table></div>${more > 0 ? html`<p class="note">${counted(more, "further row")} not shown.</p>` : ""}`;
}

/** One table over all recordings, with a column for their names if there are several. */
export function tableOver(
  recordings: readonly Presented[],
  head: readonly string[],
  rowsOf: (recording: Presented) => Cell[][],
): Markup | undefined {
  const named = recordings.length > 1;
  const rows = recordings.flatMap((each) => rowsOf(each).map((row) => (named ? [each.name, ...row] : row)));
  return rows.length > 0 ? table(named ? ["Recording", ...head] : head, rows) : undefined;
}

function channelsText(channels: readonly string[], { lanes }: Recording): string {
  if (channels.length === lanes.size && channels.length > MOST_LISTED_CHANNELS) return `all ${channels.length}`;
  return channels.join(", ");
}

const time = (seconds: number): Markup => html`<time>${clock(seconds)}</time>`;

function summaryRow([title, ...cells]: readonly string[]): Markup {
  const text = title.trim();
  const kind = cells.every((cell) => cell === "") ? "group" : text === title ? "" : "member";
  const name = /^[a-z]\w*(\.[\w.]+)?$/.test(text) ? inWords(text) : text;
  return html`<tr class="${kind}"><th scope="row">${name}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>\n`;
}

export function summaryTable(summaries: readonly Summary[]): Markup {
  const { head, body, notes } = summaryCells(summaries);
  return html`<div class="summary" tabindex="0"><table>
<thead><tr>${head.map((title) => html`<th>${title === "." ? "./" : title}</th>`)}</tr></thead>
<tbody>${body.map(summaryRow)}</tbody>
</table></div>${notes.map((text) => html`<p class="note">${text}</p>`)}`;
}

function placeAmong(seizures: readonly Seizure[], alarm: Alarm): string {
  if (seizures.length === 0) return "no seizure is marked";
  const distance = ({ onset, duration }: Seizure): number =>
    Math.max(0, onset - alarm.time, alarm.time - onset - duration);
  const { onset, duration } = seizures.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  const lapse = (seconds: number): string =>
    seconds < 120 ? `${Math.round(seconds)} s` : `${Math.round(seconds / 60)} min`;
  if (alarm.time < onset) return `${lapse(onset - alarm.time)} before a seizure`;
  if (alarm.time > onset + duration) return `${lapse(alarm.time - onset - duration)} after a seizure's end`;
  return `in a seizure, ${lapse(alarm.time - onset)} after its onset`;
}

function stretchOf({ time, kind }: Alarm, { detected }: Recording): string {
  const event = kind === "anticipation" ? undefined : detected.find(({ alarmTime }) => alarmTime === time);
  if (!event) return "";
  return `. It lasts from ${clock(event.onset)} to ${clock(event.onset + event.duration)}${event.unfinished ? " or later" : ""}.`;
}

/** Alarms and marked seizures in order of time. `excerptOf` gives the number of an event's EEG, or -1. */
export function eventTable(recordings: readonly Presented[], excerptOf: (event: object) => number): Markup | undefined {
  const eeg = (event: object): Cell =>
    excerptOf(event) < 0 ? "" : html` <button type="button" data-eeg="${excerptOf(event)}">Show EEG</button>`;
  const marked = recordings.some(({ seizures }) => seizures);
  return tableOver(recordings, ["Time", "Event", "Channels", "Detail", ...(marked ? ["Timing"] : [])], (recording) => {
    const { alarms, seizures } = recording;
    const events: [number, ...Cell[]][] = [
      ...(seizures ?? []).map((seizure): [number, ...Cell[]] => [
        seizure.onset,
        html`<b class="seizure">Marked seizure</b>${eeg(seizure)}`,
        "",
        `until ${clock(seizure.onset + seizure.duration)} (${Math.round(seizure.duration)} s)`,
        "",
      ]),
      ...alarms.map((alarm): [number, ...Cell[]] => [
        alarm.time,
        html`<b class="alarm">${alarm.kind === "anticipation" ? "Anticipation alarm" : "Alarm"}</b>${eeg(alarm)}`,
        channelsText(alarm.channels, recording),
        alarm.reason + stretchOf(alarm, recording),
        ...(marked ? [seizures ? placeAmong(seizures, alarm) : ""] : []),
      ]),
    ];
    return events.sort(([a], [b]) => a - b).map(([seconds, ...cells]) => [time(seconds), ...cells]);
  });
}

/** Channels that share a stretch share its row. */
export function unmeasuredTable(recordings: readonly Presented[]): Markup | undefined {
  return tableOver(recordings, ["From", "To", "Status", "Channels", "Windows", "Reason"], (recording) => {
    const groups = new Map<string, UnmeasuredStretch[]>();
    for (const stretch of recording.unmeasured) {
      const key = `${stretch.from} ${stretch.windows} ${stretch.status}`;
      groups.set(key, [...(groups.get(key) ?? []), stretch]);
    }
    return [...groups.values()].map((group) => {
      const [{ from, to, status, windows, reason = "" }] = group;
      const channels = group.map(({ channel }) => channel);
      return [
        time(from),
        time(to),
        STATUS_WORDS[status],
        channelsText(channels, recording),
        windows * group.length,
        reason,
      ];
    });
  });
}
