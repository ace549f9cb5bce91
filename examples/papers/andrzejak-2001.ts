// Table I of Andrzejak et al. 2001, from the Bonn recordings.
// node dist/examples/papers/andrzejak-2001.js BONN_FOLDER [files a set: 100]
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { resolveProfile, type Summary, setSummarizer } from "phasewatch";
import { analyze } from "phasewatch/operators";
import { readRecording } from "phasewatch/sources";
import { concatMap, from } from "rxjs";
import { countArgument, printTable, pValue } from "./common.js";

const SETS = ["A", "B", "C", "D", "E"];
const [folder = ""] = process.argv.slice(2);
if (!SETS.every((set) => existsSync(join(folder, set)))) {
  console.error("Give the folder that holds the Bonn sets A to E as the first argument.");
  process.exit(2);
}
const filesASet = countArgument(1, 100);
const files = SETS.flatMap((set) =>
  readdirSync(join(folder, set))
    .sort()
    .slice(0, filesASet)
    .map((name) => join(folder, set, name)),
);

const summarizer = setSummarizer();
await from(files)
  .pipe(
    concatMap((file) => readRecording(file, { rate: 173.61 })),
    // The published files are one window long, with no slack to trim within.
    analyze(resolveProfile("andrzejak", { trim: "off" })),
  )
  .forEach((output) => {
    if (output.type === "reading") summarizer.add(output);
  });

function row(title: string, cell: (summary: Summary) => string, published: readonly string[]): string[] {
  return [title, ...summarizer.summaries().map((summary, set) => `${cell(summary)} (${published[set]})`)];
}

function rows(measure: string, published: Record<"counts" | "pMin" | "z", readonly string[]>): string[][] {
  const test = ({ measures }: Summary) => measures[measure].test;
  return [
    [measure],
    row("  Rmin/Rmax", (set) => `${test(set)?.rMin}/${test(set)?.rMax}`, published.counts),
    row("  p of Rmin", (set) => pValue(test(set)?.pMin), published.pMin),
    row("  Wilcoxon Z", (set) => test(set)?.wilcoxon.z?.toFixed(1) ?? "-", published.z),
  ];
}

const finite = ({ measures }: Summary): string =>
  Object.values(measures.effectiveDimension.test?.finite ?? {}).join("/");

printTable(`Andrzejak et al. 2001, Table I: ${filesASet} of the 100 files of each set. In brackets: the paper.`, [
  ["set", ...SETS],
  ...rows("predictionError", {
    counts: ["4/1", "9/3", "14/3", "37/0", "89/0"],
    pMin: ["n.s.", "<0.001", "<0.001", "<0.001", "<0.001"],
    z: ["-0.6", "-2.9", "-7.0", "-3.5", "-8.6"],
  }),
  ...rows("effectiveDimension", {
    counts: ["0/0", "0/0", "0/1", "17/2", "56/0"],
    pMin: ["n.s.", "n.s.", "n.s.", "<0.001", "<0.001"],
    z: ["-", "-", "-1.0", "-3.7", "-7.6"],
  }),
  row("  finite: EEG/surrogate", finite, ["0/1", "0/1", "7/7", "27/9", "76/5"]),
  row("rejected by both", ({ rejectedByAll }) => String(rejectedByAll), ["0", "0", "0", "10", "40"]),
]);
