import type { Description } from "../../../sources/files/describe-recording.js";
import { clock, counted, printable } from "../../../src/model/text.js";

const MOST_LISTED = 20;
const LONGEST_TEXT = 100;

const rounded = (value: number | null, digits = 6): string =>
  value === null ? "-" : String(Number(value.toPrecision(digits)));
const seconds = (value: number): string => `${Number(value.toFixed(3))} s`;

/** Indented rows in columns. `alignment` has an `l` or an `r` for each column. */
function table(rows: readonly (readonly string[])[], alignment: string): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = [...alignment].map((_, c) => Math.max(...cells.map((row) => row[c].length)));
  const padded = (cell: string, c: number): string =>
    alignment[c] === "r" ? cell.padStart(widths[c]) : cell.padEnd(widths[c]);
  return cells.map((row) => `  ${row.map(padded).join("  ")}`.trimEnd());
}

function section<Item>(
  title: string,
  items: readonly Item[],
  alignment: string,
  row: (item: Item) => string[],
): string[] {
  if (items.length === 0) return [];
  const more = items.length > MOST_LISTED ? [`  and ${items.length - MOST_LISTED} more; --json lists all`] : [];
  return ["", title, ...table(items.slice(0, MOST_LISTED).map(row), alignment), ...more];
}

function channelTable({ channels }: Description): string[] {
  if (channels.length === 0) return [];
  const rows = channels.map(({ name, kind, samplingRate, samples, lost, unit, mean }) => [
    name,
    kind ?? "",
    samplingRate === null ? "unknown" : `${rounded(samplingRate, 8)} Hz`,
    String(samples),
    String(lost),
    rounded(mean),
    unit ?? "",
  ]);
  return ["", ...table([["channel", "kind", "rate", "samples", "lost", "mean", "unit"], ...rows], "llrrrrl")];
}

/** What `info` prints for a person. */
export function descriptionAsText(path: string, description: Description): string {
  const {
    format,
    channels,
    durationSeconds,
    skipped,
    annotations,
    gaps,
    problem,
    lostSamples = 0,
    repeatedSamples = 0,
  } = description;
  const length = durationSeconds === null ? "" : `, ${clock(durationSeconds)} (${seconds(durationSeconds)})`;
  const needsRate = channels.some(({ samplingRate }) => samplingRate === null);
  const advice = problem ?? (needsRate ? "The file states no sampling rate. To analyse it, pass one with --rate." : "");
  const lines = [
    printable(`${path}: ${format}, ${counted(channels.length, "channel")}${length}`),
    ...channelTable(description),
    ...(lostSamples + repeatedSamples > 0
      ? ["", `${counted(lostSamples, "sample")} lost, gaps included; ${repeatedSamples} repeated, and left out.`]
      : []),
    ...section("Skipped", skipped, "ll", ({ label, reason }) => [label, reason]),
    ...section(counted(annotations.length, "annotation"), annotations, "rrl", ({ onset, duration, text }) => [
      seconds(onset),
      duration > 0 ? `for ${seconds(duration)}` : "",
      text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text,
    ]),
    ...section(counted(gaps.length, "gap"), gaps, "rlr", ({ start, end }) => [seconds(start), "to", seconds(end)]),
    ...(advice ? ["", printable(advice)] : []),
  ];
  return `${lines.join("\n")}\n`;
}

/** What `info --json` prints. JSON leaves some control characters bare; as escapes they read back the same. */
export function descriptionAsJson(description: Description): string {
  return `${JSON.stringify(description, null, 2).split("\n").map(printable).join("\n")}\n`;
}
