import { isComment } from "./cells.js";
import type { Table } from "./table.js";

/** Rates and counters are judged over this many rows and seconds, or on a stuck clock until the most rows. */
const STRETCH = { rows: 4096, seconds: 10, mostRows: 262_144 };

type Row = readonly string[];

/** Shows `visit` a table's first rows of samples. It gives each row's time, or nothing if there is no clock. */
export async function visitFirstRows(
  table: Table,
  isSample: (row: Row) => boolean,
  visit: (row: Row) => number | undefined,
): Promise<void> {
  let [count, earliest] = [0, Number.NaN];
  for await (const { first, rows, lines } of table.batches()) {
    for (const [n, row] of rows.entries()) {
      if (first + n <= table.start || isComment(lines[n]) || !isSample(row)) continue;
      const stamp = visit(row) ?? Number.NaN;
      if (Number.isNaN(earliest)) earliest = stamp;
      const enough = ++count >= STRETCH.rows && !(stamp - earliest < STRETCH.seconds);
      if (enough || count === STRETCH.mostRows) return;
    }
  }
}
