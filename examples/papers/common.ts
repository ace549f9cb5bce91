import type { Chunk, Profile, Reading } from "phasewatch";
import { analyze } from "phasewatch/operators";
import { filter, lastValueFrom, type Observable, toArray } from "rxjs";

export function readingsOf(chunks: Observable<Chunk>, profile: Profile): Promise<Reading[]> {
  const readings = chunks.pipe(
    analyze(profile),
    filter((output) => output.type === "reading"),
  );
  return lastValueFrom(readings.pipe(toArray()));
}

export function printTable(title: string, rows: readonly (readonly string[])[]): void {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(width(column))).join("  "));
  console.log([title, "", ...lines.map((line) => line.trimEnd()), ""].join("\n"));
}

export const digits = (value: number | null | undefined, count: number): string => value?.toPrecision(count) ?? "-";

export const pValue = (p: number | null | undefined): string =>
  typeof p !== "number" ? "-" : p < 0.001 ? "<0.001" : p.toFixed(3);

/** The command line's whole-number argument at a position. */
export function countArgument(position: number, otherwise: number): number {
  const count = Number(process.argv[2 + position] ?? otherwise);
  if (Number.isInteger(count) && count >= 0) return count;
  console.error(`Argument ${position + 1} must be a whole number; got ${process.argv[2 + position]}.`);
  process.exit(2);
}
