// A stream's history as it outlives a restart: its newest plotted numbers and its alarms, but no samples.
import * as z from "zod";
import type { Alarm } from "../../../src/model/alarm.js";
import type { Lane, Row } from "../common/lane.js";
import type { History } from "./history.js";

/** Together about 1.5 MB of JSON. */
const MOST_NUMBERS = 200_000;
const MOST_ALARM_CHARACTERS = 300_000;

const numbers = z.custom<(number | null)[]>(
  (values) => Array.isArray(values) && values.every((value) => value === null || Number.isFinite(value)),
);
const alarm = z.looseObject({
  type: z.literal("alarm"),
  source: z.string(),
  time: z.number(),
  channels: z.array(z.string()),
  reason: z.string(),
});

const schema = z
  .object({
    version: z.literal(1),
    source: z.string(),
    channels: z
      .array(z.object({ label: z.string(), samplingRate: z.number().positive(), unit: z.string().optional() }))
      .min(1),
    pairs: z.array(z.tuple([z.string(), z.string()])),
    lanes: z.array(z.object({ start: z.array(z.number()) }).catchall(numbers)),
    alarms: z.array(alarm),
    alarmAt: z.number().default(0),
    epoch: z.number().optional(),
  })
  .refine(({ channels, pairs, lanes }) => lanes.length <= channels.length + pairs.length);

export type SavedHistory = z.infer<typeof schema>;

export const checkedHistory = (saved: unknown): SavedHistory | undefined => schema.safeParse(saved).data;

function newestAlarms(alarms: readonly Alarm[]): SavedHistory["alarms"] {
  let characters = 0;
  const tooOld = alarms.findLastIndex((each) => {
    characters += JSON.stringify(each).length;
    return characters > MOST_ALARM_CHARACTERS;
  });
  return JSON.parse(JSON.stringify(alarms.slice(tooOld + 1)));
}

function withNulls(lane: Lane): Lane {
  for (const column of Object.values(lane)) {
    for (const [at, value] of column.entries()) if (!Number.isFinite(value)) column[at] = null;
  }
  return lane;
}

export function saveHistory({ info, rows, alarms, alarmAt, epoch }: History): SavedHistory {
  const most = Math.floor(MOST_NUMBERS / rows.widest);
  return {
    version: 1,
    source: info.source,
    channels: info.channels.map(({ label, samplingRate, unit }) => ({ label, samplingRate, ...(unit && { unit }) })),
    pairs: rows.pairs.map(([a, b]) => [a, b]),
    lanes: rows.from(rows.count - most, most)?.lanes.map(withNulls) ?? [],
    alarms: newestAlarms(alarms),
    alarmAt,
    epoch,
  };
}

/** Fills a history that was opened for the saved channels. */
export function restoreHistory(history: History, { pairs, lanes, alarms, alarmAt, epoch }: SavedHistory): void {
  for (const pair of pairs) history.rows.laneOf("", pair);
  const rowAt = (columns: Lane, at: number): Row =>
    Object.fromEntries(Object.entries(columns).map(([key, values]) => [key, values[at] ?? Number.NaN]));
  const rows = lanes.flatMap((columns, lane) => columns.start.map((_, at) => ({ lane, row: rowAt(columns, at) })));
  for (const { lane, row } of rows.sort((a, b) => a.row.start - b.row.start)) history.rows.add(lane, row);
  for (const each of alarms) history.addEvent(each);
  Object.assign(history, { alarmAt, epoch });
}
