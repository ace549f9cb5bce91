import { INDICATORS, STATUSES } from "../src/model/reading.js";
import type { SetTest, Summary } from "../src/model/summary.js";
import {
  ABSENT,
  fixedText,
  paragraphs,
  percentText,
  pText,
  shortNames,
  star,
  valueText,
} from "./studies/statistic-text.js";
import { formatTable } from "./text-table.js";

/** A row's title, and its cell for a set. A heading has none. */
type Row = readonly [title: string, cell?: (summary: Summary) => string | number | undefined];

const SETS_A_TABLE = 6;
/** With more tested measures than this, each gets one row instead of a block. */
const MOST_IN_FULL = 3;

function countRows(summaries: readonly Summary[]): Row[] {
  const unusual = STATUSES.filter((status) => status !== "ok" && summaries.some(({ statuses }) => statuses[status]));
  return [
    ["files", ({ files }) => files],
    ["windows", ({ windows }) => windows],
    ...unusual.map((status): Row => [`  ${status}`, ({ statuses }) => statuses[status] ?? 0]),
  ];
}

function testRow(title: string, name: string, cell: (test: SetTest) => string | undefined): Row {
  return [`  ${title}`, ({ measures }) => measures[name]?.test && cell(measures[name].test)];
}

const meanRow = (title: string, name: string): Row => [`  ${title}`, ({ measures }) => valueText(measures[name]?.mean)];

const known = (test: SetTest, count: "rMin" | "rMax"): number | undefined =>
  test.needsFullRun === count ? undefined : test[count];

function fullRows(name: string, summaries: readonly Summary[]): Row[] {
  const finite = ({ finite }: SetTest): string | undefined => finite && `${finite.windows}/${finite.firstSurrogates}`;
  return [
    [name],
    meanRow("mean", name),
    testRow("mean of surrogates", name, ({ surrogateMean }) => valueText(surrogateMean)),
    ...(summaries.some(({ measures }) => measures[name]?.test?.finite)
      ? [testRow("finite: window/surrogate", name, finite)]
      : []),
    testRow("Rmin/Rmax", name, (test) => `${known(test, "rMin") ?? ABSENT}/${known(test, "rMax") ?? ABSENT}`),
    testRow("p of Rmin", name, (test) => (test.needsFullRun === "rMin" ? undefined : pText(test.pMin))),
    testRow("p of Rmax", name, (test) => (test.needsFullRun === "rMax" ? undefined : pText(test.pMax))),
    testRow("Wilcoxon Z", name, ({ wilcoxon }) => fixedText(wilcoxon.z, 1)),
    testRow("Wilcoxon p", name, ({ wilcoxon }) => pText(wilcoxon.p)),
  ];
}

function briefCell(test: SetTest): string {
  const { pMin, pMax, wilcoxon } = test;
  const [rMin, rMax] = [known(test, "rMin") ?? ABSENT, known(test, "rMax") ?? ABSENT];
  const z = `${fixedText(wilcoxon.z, 1)}${star(wilcoxon.p) || " "}`;
  return `${rMin}${star(pMin)}/${rMax}${star(pMax) || " "} ${z.padStart(5)}`;
}

function measureRows(summaries: readonly Summary[]): Row[] {
  const names = [...new Set(summaries.flatMap(({ measures }) => Object.keys(measures)))];
  const tested = names.filter((name) => summaries.some(({ measures }) => measures[name]?.test));
  const inFull = tested.length <= MOST_IN_FULL;
  const rows: Row[] = inFull
    ? tested.flatMap((name) => fullRows(name, summaries))
    : [["Rmin/Rmax, Wilcoxon Z (* p ≤ 0.05)"], ...tested.map((name) => testRow(name, name, briefCell))];
  if (inFull && tested.length > 1) {
    rows.push([`Rmin or Rmax in ${tested.length === 2 ? "both" : "all"} measures`, (set) => set.rejectedByAll]);
  }
  const others = inFull ? names.filter((name) => !tested.includes(name)) : names;
  return others.length > 0 ? [...rows, ["means"], ...others.map((name) => meanRow(name, name))] : rows;
}

function indicatorRows(summaries: readonly Summary[]): Row[] {
  const rows = INDICATORS.flatMap((name): Row[] => {
    const chances = summaries.flatMap(({ indicators }) => indicators[name]?.chance ?? []);
    if (chances.length === 0) return [];
    const title = `  ${name} (chance ${percentText(Math.max(...chances))})`;
    return [[title, ({ indicators }) => indicators[name] && percentText(indicators[name].share)]];
  });
  return rows.length > 0 ? [["windows rejected"], ...rows] : [];
}

function notesOn(summaries: readonly Summary[]): string[] {
  if (!summaries.some(({ measures }) => Object.values(measures).some(({ test }) => test))) return [];
  const overlap = summaries.some(({ overlapping }) => overlapping > 0);
  const stopped = summaries.some(({ measures }) => Object.values(measures).some(({ test }) => test?.needsFullRun));
  return [
    "Rmin, Rmax: windows below, or above, all their surrogates. Wilcoxon: each window against its first surrogate.",
    ...(stopped ? ["Tests stopped early: the count on the untested side of a measure needs a full run."] : []),
    ...(overlap ? ["Some windows overlap: p and Z rest on those that do not."] : []),
  ];
}

/** One table of all sets. Titles under a heading are indented by two spaces, and a heading's other cells are empty. */
export function summaryCells(summaries: readonly Summary[]): { head: string[]; body: string[][]; notes: string[] } {
  const rows = [...countRows(summaries), ...measureRows(summaries), ...indicatorRows(summaries)];
  return {
    head: ["set", ...shortNames(summaries.map(({ set }) => set))],
    body: rows.map(([title, cell]) => [title, ...summaries.map((set) => (cell ? String(cell(set) ?? ABSENT) : ""))]),
    notes: notesOn(summaries),
  };
}

/** Sets side by side, as in Table I of Andrzejak et al. 2001. Ends with a line break; empty where there are no sets. */
export function formatSummaries(summaries: readonly Summary[]): string {
  const { head, body, notes } = summaryCells(summaries);
  const tables: string[] = [];
  for (let first = 1; first < head.length; first += SETS_A_TABLE) {
    tables.push(formatTable([head, ...body].map((row) => [row[0], ...row.slice(first, first + SETS_A_TABLE)])));
  }
  return paragraphs([...tables, notes.join("\n")]);
}
