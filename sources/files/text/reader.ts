import { NotARecordingError } from "../errors.js";
import type { ByteInput } from "../input.js";
import type { Contents, ReaderOptions } from "../reader.js";
import { textBlocks } from "./blocks.js";
import { isBlank } from "./cells.js";
import { type Column, columnsOf, REASONS } from "./columns.js";
import { counterColumnOf } from "./counter-column.js";
import type { Device } from "./device.js";
import { deviceColumns, deviceOf } from "./devices.js";
import { rateOf } from "./rate.js";
import { openTable, type Table } from "./table.js";
import { timeColumnOf } from "./time-column.js";

/** Tables that lie beside recordings, and hold numbers but no samples. */
function refuseOtherTables(name: string, table: Table, columns: readonly Column[]): void {
  const has = (pattern: RegExp): boolean => table.labels.some((label) => pattern.test(label));
  const advice = "Name the recording that it belongs to.";
  const ofTuh =
    (has(/^start_time$/) && has(/^stop_time$/)) || /version = tse_/.test(`${table.preamble} ${table.labels.join(" ")}`);
  if (ofTuh || (has(/^(onset|latency)\b/i) && has(/^(duration|type)\b/i)))
    throw new NotARecordingError(name, "a table of events", advice);
  if (has(/^source$/) && has(/^channel$/) && has(/^status$/)) {
    throw new NotARecordingError(name, "a file of saved readings", advice);
  }
  const named =
    table.complete &&
    columns[0].role === "text" &&
    new Set(table.sample.map((row) => row[0])).size === table.sample.length;
  if (named || has(/^participant_id$/) || columns.every(({ holds }) => holds === "text" || holds === "clocks")) {
    throw new NotARecordingError(name, "a list, not a table of samples", "Name a recording.");
  }
}

function layoutOf(
  name: string,
  found: Table,
  options: ReaderOptions,
): { table: Table; columns: Column[]; device?: Device } {
  const columns = columnsOf(found);
  const device = deviceOf(found, columns, { ...options, name });
  if (!device) {
    refuseOtherTables(name, found, columns);
    return { table: found, columns };
  }
  const table = { ...found, labels: device.labels ?? found.labels };
  return { table, device, columns: deviceColumns(device, device.labels ? columnsOf(table) : columns) };
}

/** A table of numbers, one column a channel; and the exports of EEG programs that are such tables. */
export async function readText(input: ByteInput, options: ReaderOptions): Promise<Contents> {
  const { name } = input;
  const { table, columns, device } = layoutOf(name, await openTable(input, options), options);
  const where = (test: (column: Column) => boolean): number[] => [...columns.keys()].filter((c) => test(columns[c]));
  const labelOf = (c: number): string => columns[c].label ?? `column${c + 1}`;
  const reasonOf = ({ role }: Column): string | undefined => (role === "signal" ? undefined : REASONS[role]);
  const isChannel = ({ role, holds }: Column): boolean => role === "signal" || holds === "numbers";
  const signals = where(({ role }) => role === "signal");
  const channels = where(isChannel);
  for (const c of where(({ guessed }) => guessed === true)) {
    options.warn(
      `${name}: ${labelOf(c)} is taken for ${reasonOf(columns[c])}. If it is a signal, name it in --channels.`,
    );
  }

  const isEventRow = (row: readonly string[]): boolean =>
    device?.eventRows === true && signals.every((c) => !row[c]?.trim());
  const isSample = (row: readonly string[]): boolean => !isBlank(row) && !isEventRow(row);
  const counter = await counterColumnOf(table, columns, device !== undefined, isSample);
  const time = await timeColumnOf(table, columns, isSample, counter);
  const { rate, problem, ofDevice }: ReturnType<typeof rateOf> =
    signals.length > 0
      ? rateOf(name, { preamble: table.preamble, device, time, counted: counter !== undefined }, options)
      : {
          rate: options.rate ?? time?.rate ?? Number.NaN,
          problem: `${name} holds no raw EEG, only other columns, which phasewatch info lists. ${device?.advice ?? "To read one of them, name it in --channels."}`,
        };
  const agrees = time && ofDevice && Math.abs(time.rate / ofDevice - 1) < 0.02;
  const followed = agrees ? { ...time, periodSeconds: 1 / ofDevice } : time;
  const markers = where(({ role }) => role === "marker");
  const closed =
    !device && ["numbers", "clocks"].includes(columns.findLast(({ role }) => role !== "empty")?.holds ?? "");
  const file = { input, options, table, channels, signals, markers, closed, time: followed, counter, rate, isEventRow };

  return {
    format: device?.format ?? "text",
    channels: channels.map((c) => ({
      label: columns[c].role === "signal" ? columns[c].label : labelOf(c),
      samplingRate: rate,
      unit: columns[c].unit,
      skipped: reasonOf(columns[c]),
    })),
    others: where((column) => !isChannel(column) && column.role !== "empty").map((c) => ({
      label: labelOf(c),
      reason: reasonOf(columns[c]) ?? "",
    })),
    measuredRate: time?.rate,
    problem,
    blocks: (request) => textBlocks(file, request),
  };
}
