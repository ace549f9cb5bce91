import { BLOCK_SAMPLES, type Block, type BlockRequest } from "../reader.js";
import { followStamps } from "../timeline.js";
import { isBlank } from "./cells.js";
import { FAULTS, type Fault, type Row, rowFilter, type TextFile } from "./row-filter.js";
import type { Rows } from "./rows.js";

/** Consecutive rows without samples. They count only once samples follow them: at a file's end they are a footer. */
interface Interlude {
  lost: number;
  join: boolean;
  /** The first line with each fault. */
  readonly faults: Map<Fault, number>;
}

/** Gives the annotations that a row's marker cells begin. A marker that is held over several rows is one. */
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

/** Gives the number of samples that are missing before a row, by its time stamp. */
function gapReader({ time }: TextFile, onJump: () => void): (row: Row) => number {
  if (!time) return () => 0;
  const stampOf = time.stampReader();
  const missingBefore = followStamps(time, onJump);
  return (row) => missingBefore(stampOf(row[time.position] ?? ""));
}

function* lostBlocks(channels: number, start: number, count: number): Generator<Block> {
  const most = Math.ceil(BLOCK_SAMPLES / Math.max(1, channels));
  for (let done = 0; done < count; done += most) {
    const length = Math.min(most, count - done);
    const data = Array.from({ length: channels }, () => new Float64Array(length).fill(Number.NaN));
    yield { index: data.map(() => start + done), data };
  }
}

/** Turns rows into samples. Each kind of fault is reported once, with the first line that has it. */
export async function* textBlocks(file: TextFile, { picks, onAnnotation }: BlockRequest): AsyncGenerator<Block> {
  const { input, options, table, signals, time } = file;
  const { read, width } = table;
  const columns = picks.map((pick) => file.channels[pick]);
  const needed = (signals.at(-1) ?? 0) + 1;
  const reported = new Set<Fault>();
  let line = 0;
  let next = 0;
  let interlude: Interlude | undefined;
  function report(fault: Fault, at = line): void {
    if (!reported.has(fault)) options.warn(`${input.name}: line ${at} ${FAULTS[fault]}.`);
    reported.add(fault);
  }
  const standOf = rowFilter(file);
  const missingBefore = gapReader(file, () => report("jump"));
  const markersIn = markerReader(file);

  function store(row: Row, data: readonly Float64Array[], n: number): void {
    const shifted =
      row.length > width ? file.closed && !isBlank(row.slice(width)) : table.spaced && row.length < needed;
    if (shifted) report("shifted");
    else if (row.length < needed) report("short");
    for (let c = 0; c < columns.length; c++) {
      const value = shifted ? Number.NaN : read(row[columns[c]] ?? "");
      if (value === undefined) report("cell");
      data[c][n] = value ?? Number.NaN;
    }
  }

  function* pass(missing: number): Generator<Block> {
    for (const [fault, at] of interlude?.faults ?? []) report(fault, at);
    // Where there are time stamps, they say how much is missing.
    const lost = time ? 0 : (interlude?.lost ?? 0);
    yield* lostBlocks(columns.length, next, lost);
    next += lost + Math.max(missing, interlude?.join ? 1 : 0);
    interlude = undefined;
  }

  function* blocksOf({ first, rows, lines, unfinished }: Rows): Generator<Block> {
    // Short rows in a wide table take far more room as samples than as text.
    const most = Math.min(rows.length, Math.ceil(BLOCK_SAMPLES / Math.max(1, columns.length)));
    let data: Float64Array[] = [];
    let from = most;
    let count = most;
    function* flush(): Generator<Block> {
      const index = columns.map(() => next - (count - from));
      if (count > from) yield { index, data: data.map((samples) => samples.subarray(from, count)) };
      from = count;
    }
    for (let n = Math.max(0, table.start - first + 1); n < rows.length; n++) {
      const row = rows[n];
      line = first + n;
      const stand = standOf(row, lines[n], unfinished);
      if (stand) {
        interlude ??= { lost: 0, join: false, faults: new Map() };
        interlude.lost += stand.lost ? 1 : 0;
        interlude.join ||= stand.join === true;
        if (stand.fault && !interlude.faults.has(stand.fault)) interlude.faults.set(stand.fault, line);
        continue;
      }
      const isSample = !file.isEventRow(row);
      const missing = isSample ? missingBefore(row) : 0;
      if (interlude || missing > 0 || count === most) {
        yield* flush();
        yield* pass(missing);
      }
      if (onAnnotation && file.rate > 0) {
        for (const text of markersIn(row)) onAnnotation({ onset: next / file.rate, duration: 0, text });
      }
      if (!isSample) continue;
      if (count === most) [data, from, count] = [columns.map(() => new Float64Array(most)), 0, 0];
      store(row, data, count++);
      next++;
    }
    yield* flush();
  }

  for await (const batch of table.batches()) yield* blocksOf(batch);
  const [footer, cut] = [interlude?.faults.get("cell"), interlude?.faults.get("cut")];
  if (footer) report("footer", footer);
  else if (!time) yield* lostBlocks(columns.length, next, interlude?.lost ?? 0);
  if (cut) report("cut", cut);
}
