import { printable } from "../src/model/text.js";

export interface TableOptions {
  /** The columns that are text, and so flush left: the first so many, or these. Default 1. */
  readonly leftColumns?: number | readonly number[];
}

/** Aligns rows of cells. There is no line end after the last row. */
export function formatTable(rows: readonly (readonly string[])[], { leftColumns = 1 }: TableOptions = {}): string {
  const cells = rows.map((row) => row.map(printable));
  const widths: number[] = [];
  for (const row of cells)
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  const isLeft = (column: number): boolean =>
    typeof leftColumns === "number" ? column < leftColumns : leftColumns.includes(column);
  const pad = (cell: string, column: number): string =>
    isLeft(column) ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return cells.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}
