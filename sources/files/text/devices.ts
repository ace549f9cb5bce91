import { middleOf, shareOf } from "./cells.js";
import { type Column, counts, type Role, unixScaleOf } from "./columns.js";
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

type Detector = (table: Table, columns: readonly Column[]) => Device | undefined;

const between =
  (first: number, last: number): Device["isEeg"] =>
  (_, position) =>
    position >= first && position <= last;

const unixScale = (column: Column | undefined): number | undefined => column && unixScaleOf(middleOf(column.values));
const unlabelled = ({ labels }: Table): boolean => labels.every((label) => /^\d*$/.test(label));

const openBci: Detector = ({ preamble, labels }, columns) => {
  const named = labels.filter((label) => /^EXG Channel \d+$/i.test(label)).length;
  if (!/^"?%\s*(OpenBCI|OBCI)/i.test(preamble) && !(named > 0 && /^Sample Index$/i.test(labels[0]))) return undefined;
  const numbers = columns.filter(({ holds, role }, c) => c > 0 && holds === "numbers" && role !== "time").length;
  // The boards have 4, 8 or 16 channels; up to three columns of motion follow them.
  const fitting = [16, 8, 4].find((count) => count <= numbers) ?? numbers;
  const count = named || Number(/Number of channels\s*=\s*(\d+)/i.exec(preamble)?.[1] ?? fitting);
  return {
    format: "OpenBCI text",
    nominalRates: count === 4 ? [200, 1600] : [250, 125, 1000],
    isEeg: between(1, count),
    roles: { 0: "counter" },
  };
};

/** BrainFlow's boards by their number of columns: the first and last EEG column, then their rates in Hz. */
const BRAINFLOW_BOARDS: Readonly<Record<number, readonly number[]>> = {
  4: [1, 1, 250],
  7: [1, 4, 256, 250],
  8: [1, 4, 256, 250],
  11: [1, 8, 250, 256],
  12: [1, 8, 250, 256],
  13: [1, 8, 125, 500],
  14: [1, 8, 512, 2000],
  15: [1, 4, 200],
  19: [0, 7, 250],
  22: [1, 16, 2000, 16_000],
  24: [1, 8, 250, 1000],
  25: [1, 4, 1600],
  27: [1, 23, 500],
  32: [1, 16, 125, 250, 1000],
  34: [1, 24, 4096],
  35: [1, 32, 512],
  36: [1, 32, 250],
  38: [1, 32, 2000, 16_000],
  62: [1, 32, 2000, 16_000],
  70: [1, 64, 2000, 16_000],
  94: [1, 64, 2000, 16_000],
  131: [1, 128, 256],
};

/** No header; the last two columns are Unix seconds and a marker that is mostly 0. */
const brainFlow: Detector = (table, columns) => {
  const { width } = table;
  const board = BRAINFLOW_BOARDS[width];
  if (!board || !unlabelled(table) || unixScale(columns.at(-2)) !== 1) return undefined;
  const [first, last, ...nominalRates] = board;
  const marked = shareOf(columns[width - 1].values, (value) => value === 0) > 0.5;
  if (!marked || (first > 0 && !columns[0].values.every(Number.isInteger))) return undefined;
  return {
    format: "BrainFlow CSV",
    nominalRates,
    isEeg: between(first, last),
    roles: { 0: "counter", [width - 2]: "time", [width - 1]: "marker" },
  };
};

/** A counter, eight channels, a marker and Unix milliseconds. */
const neurosity: Detector = (table, columns) => {
  const fits = table.width === 11 && counts(columns[0].values) && unixScale(columns[10]) === 1e3;
  if (!fits || (columns[9].holds === "numbers" && columns[9].role !== "marker")) return undefined;
  return {
    format: "Neurosity CSV",
    nominalRates: [256],
    isEeg: between(1, 8),
    roles: { 0: "counter", 9: "marker", 10: "time" },
  };
};

const museLsl: Detector = ({ labels }) => {
  if (![/^timestamps$/i, /^TP9$/i].every((name) => labels.some((label) => name.test(label)))) return undefined;
  return { format: "muse-lsl CSV", nominalRates: [256], isEeg: (label) => /^(TP|AF|FP)\d+$|AUX/i.test(label) };
};

const mindMonitor: Detector = ({ labels }) => {
  if (!labels.some((label) => /^(Delta|RAW)_TP9$/i.test(label))) return undefined;
  return {
    format: "Mind Monitor CSV",
    nominalRates: [256, 220, 500],
    isEeg: (label) => /^(RAW|AUX)_/i.test(label),
    eventRows: true,
    advice: "In Mind Monitor's settings, set the recording interval to Constant, and record again.",
  };
};

const emotiv: Detector = ({ preamble, labels }) => {
  // Before EmotivPRO 2, the labels were one field of the first line.
  const listed = /^"?title:.*\blabels:([^,;"\n]+)/.exec(preamble)?.[1].trim().split(/\s+/);
  const known = labels.some((label) => /^(EEG\.Counter|MOT\.Q0|POW\.\w+\.Theta)$/i.test(label));
  if (!listed && !known && !/^"?title:.*headset/.test(preamble)) return undefined;
  return {
    format: "Emotiv CSV",
    nominalRates: [128, 256],
    isEeg: (label) => /^(EEG\.)?[A-Z]{1,3}(\d{1,2}h?|z)$/i.test(label),
    labels: listed,
    eventRows: true,
    advice: "In EmotivPRO, export it again with the EEG data stream included.",
  };
};

const DETECTORS = [openBci, brainFlow, neurosity, museLsl, mindMonitor, emotiv];

/** The program that wrote a table, if it is a known one. */
export function deviceOf(table: Table, columns: readonly Column[]): Device | undefined {
  return DETECTORS.map((detect) => detect(table, columns)).find(Boolean);
}

/** The columns with the roles that their program gives them. */
export function deviceColumns(device: Device, columns: readonly Column[]): Column[] {
  return columns.map(({ guessed: _, ...column }, c) => {
    if (device.isEeg(column.label ?? "", c)) return { ...column, role: "signal", unit: "uV" };
    return { ...column, role: device.roles?.[c] ?? (column.role === "signal" ? "other" : column.role) };
  });
}
