import { parse } from "csv-parse/sync";
import { InputError, messageOf } from "../../src/model/errors.js";
import { columnNamed, numberIn, secondsInUnit } from "./event-numbers.js";
import { type Events, seizuresAmong } from "./marks.js";
import { seizureMark } from "./seizure-label.js";

/** The columns that may say what an event is. SzCORE's comes first, then those of BIDS. */
const LABEL_COLUMNS = ["eventtype", "trialtype", "type", "label", "description", "annotation", "value"];
const DELIMITERS = ["\t", ";", ",", "|", " "];
/** Columns of text that say where or when, and never what. */
const NO_LABELS =
  /^(channels?|electrodes?|date|time|datetime|confidence|file(name)?|recording|subject|patient|participant|id|side)$/;

const isBlank = (cell: string): boolean => /^(n\/a|nan?|)$/i.test(cell);

/** Whether a line is the heading of a table of events. */
export const isEventHeading = (line: string): boolean =>
  /(^|[\t;,| "])(onset|start_time(?=.*stop_time))($|[\t;,| "[(]|_(m?s|sec|seconds)\b)/i.test(line);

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

type Rows = ReturnType<typeof rowsOf>;

/** The columns that say what each row is: those of a known name, else one that speaks of seizures, else all that hold words. */
function labelColumns(names: readonly string[], rows: Rows): number[] {
  const known = LABEL_COLUMNS.map((name) => names.indexOf(name)).filter((c) => c >= 0);
  const holds = (c: number, test: (cell: string) => unknown): boolean => rows.some(({ cells }) => test(cells[c] ?? ""));
  const others = [...names.keys()].filter(
    (c) => !known.includes(c) && !NO_LABELS.test(names[c]) && holds(c, (cell) => numberIn(cell) === undefined),
  );
  if (known.length > 0) return known;
  const ofSeizures = others.filter((c) => holds(c, seizureMark));
  return ofSeizures.length > 0 ? ofSeizures.slice(0, 1) : others;
}

/** Reads SzCORE's, BIDS's or the TUH corpus's table of events. Without any column of labels, every row is a seizure. */
export function readEventTable(lines: readonly string[], name: string, warn: (message: string) => void): Events {
  const [heading, ...below] = rowsOf(lines, name);
  const columns = heading?.cells.map(columnNamed) ?? [];
  const names = columns.map((column) => column.name);
  const [start, length] =
    names.includes("starttime") && !names.includes("onset") ? ["starttime", "stoptime"] : ["onset", "duration"];
  if (!names.includes(start) || !names.includes(length)) {
    throw new InputError(`${name} needs the columns onset and duration, in seconds; it has ${names.join(", ")}.`);
  }
  const cellOf = (cells: readonly string[] | undefined, column: string): string => cells?.[names.indexOf(column)] ?? "";
  const units = secondsInUnit(cellOf(below[0]?.cells, start)) ? below[0].cells : undefined;
  const rows = below.slice(units ? 1 : 0);

  function secondsIn({ cells, line }: Rows[number], column: string): number | undefined {
    const cell = cellOf(cells, column);
    const value = numberIn(cell);
    if (Number.isNaN(value) && column !== start && !/inf|∞/i.test(cell)) return undefined;
    if (/^[1-9]\d{0,2},\d{3}$/.test(cell))
      warn(`${name}, line ${line}: the comma in ${cell} is read as a decimal mark.`);
    const unit = secondsInUnit(cellOf(units, column)) ?? columns[names.indexOf(column)].seconds ?? 1;
    if (value !== undefined && (value >= 0 || (value < 0 && column === start))) return value * unit;
    throw new InputError(`${name}, line ${line}: ${column} must be a number of seconds; got "${cell.slice(0, 40)}".`);
  }

  const labels = labelColumns(names, rows);
  const annotations = rows.map((row) => {
    const [onset = 0, second] = [secondsIn(row, start), secondsIn(row, length)];
    const duration = length === "stoptime" ? (second ?? onset) - onset : (second ?? 0);
    if (duration < 0) throw new InputError(`${name}, line ${row.line}: the event stops before it starts.`);
    const text =
      labels.length === 0 ? "sz" : (labels.map((c) => row.cells[c] ?? "").find((cell) => !isBlank(cell)) ?? "n/a");
    return { onset, duration, text };
  });
  const durationSeconds = rows.map((row) => secondsIn(row, "recordingduration")).find(Boolean);
  return { events: seizuresAmong(annotations, name, warn), ...(durationSeconds && { durationSeconds }) };
}
