import type { ByteInput } from "../byte-input.js";
import type { Block, BlockRequest, ReaderOptions } from "../reader.js";
import { followStamps } from "../timeline.js";
import { isBlank, isComment } from "./cells.js";
import type { Rows } from "./rows.js";
import type { Table } from "./table.js";
import type { TimeColumn } from "./time-column.js";

type Row = readonly string[];

export interface TextFile {
  readonly input: ByteInput;
  readonly options: ReaderOptions;
  readonly table: Table;
  /** The column of each channel. */
  readonly channels: readonly number[];
  readonly signals: readonly number[];
  readonly markers: readonly number[];
  /** Cells beyond the table's width mean that a row's cells have shifted. */
  readonly closed: boolean;
  readonly time?: TimeColumn;
  readonly rate: number;
  isEventRow(row: Row): boolean;
}

const FAULTS = {
  cell: "has text where a number belongs. Such cells are read as lost samples",
  short: "has too few cells. What is missing is read as lost samples",
  shifted:
    "does not have the table's number of cells. Such rows are read as lost samples; check --delimiter and --decimal",
  empty: "is empty. Empty rows are skipped; if they stand for lost samples, pass --empty-rows lost",
  header: "repeats the header, as if two files were joined. A gap of one sample marks such a join",
  jump: "has a time stamp that jumps back, or impossibly far. A gap of one sample marks such a join",
  footer: "and the lines after it hold no samples. They are left out",
  cut: "is cut short, and is left out",
} as const;

/** Gives the annotation that a row's marker cells begin, if any. A marker that is held over several rows is one. */
function markerReader({ markers, table }: TextFile): (row: Row) => string[] {
  const held = markers.map(() => "");
  return (row) =>
    markers.flatMap((column, m) => {
      const cell = row[column]?.trim() ?? "";
      const value = table.read(cell);
      const text = value === undefined ? cell : String(value || "");
      const begins = text !== "" && text !== held[m];
      held[m] = text;
      return begins ? [text] : [];
    });
}

/** Turns rows into samples. Each kind of fault is reported once, with the first line that has it. */
export async function* textBlocks(file: TextFile, { picks, onAnnotation }: BlockRequest): AsyncGenerator<Block> {
  const { input, options, table, signals, time } = file;
  const { read, width } = table;
  const columns = picks.map((pick) => file.channels[pick]);
  const needed = (signals.at(-1) ?? 0) + 1;
  const reported = new Set<string>();
  let line = 0;
  function report(fault: keyof typeof FAULTS, at = line): void {
    if (!reported.has(fault)) options.warn(`${input.name}: line ${at} ${FAULTS[fault]}.`);
    reported.add(fault);
  }
  const stampOf = time?.stampReader();
  const missingBefore = time && followStamps(time, () => report("jump"));
  const markersIn = markerReader(file);
  const isText = (row: Row): boolean =>
    signals.every((c) => Number.isNaN(read(row[c] ?? "") ?? Number.NaN)) &&
    row.some((cell) => read(cell) === undefined) &&
    !(time && stampOf && !Number.isNaN(stampOf(row[time.position] ?? "")));

  let next = 0;
  /** Rows without samples count only once samples follow them: at the end of a file they are a footer. */
  let held: { lost: number; gap: number; faults: Map<keyof typeof FAULTS, number> } | undefined;
  function hold(lost: number, gap: number, fault?: keyof typeof FAULTS): void {
    held ??= { lost: 0, gap: 0, faults: new Map() };
    held.lost += lost;
    held.gap += gap;
    if (fault && !held.faults.has(fault)) held.faults.set(fault, line);
  }

  /** Whether a row is a sample. One that is not is noted. */
  function admit(row: Row, text: string, unfinished: boolean | undefined): boolean {
    if (isComment(text)) return false;
    if (unfinished && (input.cutShort() || (row.length < needed && !isText(row) && !isBlank(row)))) report("cut");
    else if (Number.isFinite(read(row[signals[0]] ?? ""))) return true;
    else if (isBlank(row)) {
      // pandas writes a lone lost sample as "".
      if (options.emptyRows === "lost" || (width === 1 && text.includes('"'))) hold(1, 0);
      else if (!time && (width === 1 || row.length > 1)) hold(0, 0, "empty");
    } else if (table.labels.length > 0 && signals.every((c) => row[c]?.trim() === table.labels[c]))
      hold(0, 1, "header");
    else if (isText(row) && !file.isEventRow(row)) hold(1, 0, "cell");
    else return true;
    return false;
  }

  function* blocksOf({ first, rows, lines, unfinished }: Rows): Generator<Block> {
    const data = columns.map(() => new Float64Array(rows.length));
    let from = 0;
    let count = 0;
    function* flush(): Generator<Block> {
      const index = columns.map(() => next - (count - from));
      if (count > from) yield { index, data: data.map((samples) => samples.subarray(from, count)) };
      from = count;
    }
    for (let n = Math.max(0, table.start - first + 1); n < rows.length; n++) {
      const row = rows[n];
      line = first + n;
      if (!admit(row, lines[n], unfinished)) continue;
      const isSample = !file.isEventRow(row);
      const missing =
        isSample && time && stampOf && missingBefore ? missingBefore(stampOf(row[time.position] ?? "")) : 0;
      if (held || missing > 0) {
        yield* flush();
        // Where there are time stamps, they say how much is missing.
        const lost = time ? 0 : (held?.lost ?? 0);
        for (const [fault, at] of held?.faults ?? []) report(fault, at);
        yield* lostBlocks(columns.length, next, lost);
        next += lost + Math.max(missing, held?.gap ?? 0);
        held = undefined;
      }
      if (onAnnotation && file.rate > 0) {
        for (const text of markersIn(row)) onAnnotation({ onset: next / file.rate, duration: 0, text });
      }
      if (!isSample) continue;
      const shifted =
        row.length > width ? file.closed && !isBlank(row.slice(width)) : table.spaced && row.length < needed;
      if (shifted) report("shifted");
      else if (row.length < needed) report("short");
      for (let c = 0; c < columns.length; c++) {
        const value = shifted ? Number.NaN : read(row[columns[c]] ?? "");
        if (value === undefined) report("cell");
        data[c][count] = value ?? Number.NaN;
      }
      count++;
      next++;
    }
    yield* flush();
  }

  for await (const batch of table.batches()) yield* blocksOf(batch);
  const footer = held?.faults.get("cell");
  if (footer) report("footer", footer);
  else if (!time && options.emptyRows !== "skip") yield* lostBlocks(columns.length, next, held?.lost ?? 0);
}

function* lostBlocks(channels: number, start: number, count: number): Generator<Block> {
  const most = 4096;
  for (let done = 0; done < count; done += most) {
    const data = Array.from({ length: channels }, () =>
      new Float64Array(Math.min(most, count - done)).fill(Number.NaN),
    );
    yield { index: data.map(() => start + done), data };
  }
}
