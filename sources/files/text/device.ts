import type { ReaderOptions } from "../reader.js";
import type { Column, Role } from "./columns.js";
import type { Table } from "./table.js";

/** What is known of the export of one program. */
export interface Device {
  readonly format: string;
  /** The rates that its amplifiers have, in Hz; the first is assumed if nothing tells. */
  readonly nominalRates: readonly number[];
  /** Whether a column holds raw EEG, which all of these programs write in microvolts. */
  isEeg(label: string, position: number): boolean;
  /** Roles that neither labels nor values show, by position. */
  readonly roles?: Readonly<Record<number, Role>>;
  /** For a file whose header is not a row of the table. */
  readonly labels?: readonly string[];
  /** Rows without EEG are events, not lost samples. */
  readonly eventRows?: boolean;
  /** How to get raw EEG at full rate out of the program. */
  readonly advice?: string;
}

export type Detector = (
  table: Table,
  columns: readonly Column[],
  options: ReaderOptions & { readonly name: string },
) => Device | undefined;

export const between =
  (first: number, last: number): Device["isEeg"] =>
  (_, position) =>
    position >= first && position <= last;
