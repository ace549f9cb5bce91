import { parse } from "csv-parse/sync";
import { InputError, messageOf } from "../../src/model/errors.js";
import { type Events, seizuresAmong } from "./marks.js";

/** The columns that may say what an event is. SzCORE's comes first, then those of BIDS. */
const LABEL_COLUMNS = ["eventtype", "trialtype", "type", "label", "description", "annotation", "value"];
const DELIMITERS = ["\t", ";", ",", "|", " "];
const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;

const isBlank = (cell: string): boolean => /^(n\/a|nan?|)$/i.test(cell);

/** Whether a line is the heading of a table of events. */
export const isEventHeading = (line: string): boolean => /(^|[\t;,| "])onset($|[\t;,| "])/i.test(line);

function rowsOf(lines: readonly string[], name: string): { cells: string[]; line: number }[] {
  // A title above the heading may speak of onsets too.
  const full = lines.findIndex((line) => isEventHeading(line) && /duration/i.test(line));
  const first = full >= 0 ? full : lines.findIndex(isEventHeading);
  const delimiter = DELIMITERS.find((candidate) => lines[first].trim().includes(candidate)) ?? "\t";
  const text = lines.map((line) => (delimiter === " " ? line.trim().replace(/ +/g, " ") : line)).join("\n");
  const rows: { cells: string[]; line: number }[] = [];
  try {
    parse(text, {
      delimiter,
      from_line: first + 1,
      relax_quotes: true,
      relax_column_count: true,
      skip_records_with_empty_values: true,
      on_record(cells: string[], { lines: line }) {
        rows.push({ cells: cells.map((cell) => cell.trim()), line });
        return null;
      },
    });
  } catch (error) {
    throw new InputError(`${name} cannot be read as a table of events: ${messageOf(error)}.`);
  }
  return rows;
}

/** Reads SzCORE's or BIDS's table of events. Without a column of labels, every row is a seizure. */
export function readEventTable(lines: readonly string[], name: string, warn: (message: string) => void): Events {
  const [heading, ...rows] = rowsOf(lines, name);
  const columns = heading?.cells.map((cell) => cell.toLowerCase().replace(/\((s|sec|seconds)\)|[\s_-]/g, "")) ?? [];
  if (!columns.includes("onset") || !columns.includes("duration")) {
    throw new InputError(`${name} needs the columns onset and duration, in seconds; it has ${columns.join(", ")}.`);
  }
  const labels = LABEL_COLUMNS.filter((column) => columns.includes(column));
  const cellOf = (cells: readonly string[], column: string): string => cells[columns.indexOf(column)] ?? "";

  function secondsIn({ cells, line }: (typeof rows)[number], column: string): number | undefined {
    const cell = cellOf(cells, column);
    if (isBlank(cell) && column !== "onset") return undefined;
    if (/^[1-9]\d{0,2},\d{3}$/.test(cell))
      warn(`${name}, line ${line}: the comma in ${cell} is read as a decimal mark.`);
    const value = NUMBER.test(cell) ? Number(cell.replace(",", ".")) : Number.NaN;
    if (Number.isFinite(value) && (value >= 0 || column === "onset")) return value;
    throw new InputError(`${name}, line ${line}: ${column} must be a number of seconds; got "${cell.slice(0, 40)}".`);
  }

  const annotations = rows.map((row) => ({
    onset: secondsIn(row, "onset") ?? 0,
    duration: secondsIn(row, "duration") ?? 0,
    text:
      labels.length === 0 ? "sz" : (labels.map((at) => cellOf(row.cells, at)).find((cell) => !isBlank(cell)) ?? "n/a"),
  }));
  const durationSeconds = rows.map((row) => secondsIn(row, "recordingduration")).find(Boolean);
  return { events: seizuresAmong(annotations, name, warn), ...(durationSeconds && { durationSeconds }) };
}
