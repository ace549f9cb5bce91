import { INDICATORS, isMeasured, type Reading } from "../src/model/reading.js";
import { printable } from "../src/model/text.js";
import { lineWriter, type Sink, type TextStream } from "./line-writer.js";

type Cell = string | number | null | undefined;
type Column = readonly [name: string, cellOf: (reading: Reading) => Cell];

function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  // A spreadsheet would run text that begins like a formula.
  const text = printable(cell).replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const FIELDS = ["source", "channel", "start", "end", "status", "reason", "interpolated"] as const;
const TEST_FIELDS = ["surrogateMean", "surrogateSd", "z", "rank", "count", "p"] as const;
const ROLLING_FIELDS = ["score", "rejected", "windows", "chance", "p"] as const;

const FIXED_COLUMNS: readonly Column[] = [
  ...FIELDS.map((field): Column => [field, (reading) => reading[field]]),
  ...INDICATORS.flatMap((name): Column[] => [
    [`${name}.z`, (reading) => reading[name]?.z],
    [`${name}.p`, (reading) => reading[name]?.p],
    ...ROLLING_FIELDS.map((field): Column => [`${name}.rolling.${field}`, (reading) => reading[name]?.rolling[field]]),
  ]),
];

function measureColumns({ measures }: Reading): Column[] {
  return Object.entries(measures).flatMap(([name, { p, reason, verdict }]): Column[] => {
    // A measure that is undefined in this window may be tested in the next.
    const fields = [...(p !== undefined || reason ? TEST_FIELDS : []), ...(verdict ? (["verdict"] as const) : [])];
    return [
      [name, (reading) => reading.measures[name]?.value],
      ...fields.map((field): Column => [`${name}.${field}`, (reading) => reading.measures[name]?.[field]]),
    ];
  });
}

/** Writes a header and one row a reading. The header waits for the first measured reading, which names the measures. */
export function csvSink(stream: TextStream): Sink {
  const write = lineWriter(stream);
  const rowOf = (reading: Reading, of: readonly Column[]): string =>
    of.map(([, cellOf]) => csvCell(cellOf(reading))).join(",");
  const early: string[] = [];
  let columns: readonly Column[] | undefined;

  function begin(measures: readonly Column[]): void {
    columns = [...FIXED_COLUMNS, ...measures];
    write(columns.map(([name]) => csvCell(name)).join(","));
    for (const row of early.splice(0)) write(row + ",".repeat(measures.length));
  }

  return {
    next(output) {
      if (output.type !== "reading") return;
      if (!columns && isMeasured(output)) begin(measureColumns(output));
      if (columns) write(rowOf(output, columns));
      else early.push(rowOf(output, FIXED_COLUMNS));
    },
    complete() {
      if (early.length > 0) begin([]);
    },
  };
}
