import { NotARecordingError } from "../errors.js";
import type { ByteInput } from "../input.js";
import type { Contents, ReaderOptions } from "../reader.js";
import { textBlocks } from "./blocks.js";
import { isBlank } from "./cells.js";
import { type Column, columnsOf, REASONS } from "./columns.js";
import { type Device, deviceColumns, deviceOf } from "./devices.js";
import { rateOf } from "./rate.js";
import { openTable, type Table } from "./table.js";
import { timeColumnOf } from "./time-column.js";

/** Tables that lie beside recordings, and hold numbers but no samples. */
function refuseOtherTables(name: string, table: Table, columns: readonly Column[]): void {
  const has = (pattern: RegExp): boolean => table.labels.some((label) => pattern.test(label));
  const advice = "Name the recording that it belongs to.";
  if (has(/^(onset|latency)\b/i) && has(/^(duration|type)\b/i))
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

function layoutOf(name: string, found: Table): { table: Table; columns: Column[]; device?: Device } {
  const columns = columnsOf(found);
  const device = deviceOf(found, columns);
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
  const { table, columns, device } = layoutOf(name, await openTable(input, options));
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
  const time = await timeColumnOf(table, columns, (row) => !isBlank(row) && !isEventRow(row));
  // A device stamps packets as they arrive, so however even its stamps look, only a long step is a gap.
  const followed = time && { ...time, exact: time.exact && !device };
  const { rate, problem } =
    signals.length > 0
      ? rateOf(name, { preamble: table.preamble, device, time }, options)
      : {
          rate: options.rate ?? time?.rate ?? Number.NaN,
          problem: `${name} holds no raw EEG, only other columns, which phasewatch info lists. ${device?.advice ?? "To read one of them, name it in --channels."}`,
        };
  const markers = where(({ role }) => role === "marker");
  const closed =
    !device && ["numbers", "clocks"].includes(columns.findLast(({ role }) => role !== "empty")?.holds ?? "");
  const file = { input, options, table, channels, signals, markers, closed, time: followed, rate, isEventRow };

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
