import { resolve } from "node:path";
import { merge, takeUntil, tap } from "rxjs";
import { UsageError } from "../../../src/model/errors.js";
import { runOf } from "../../../src/profiles/resolve.js";
import { setSummarizer } from "../../../src/studies/set-summary.js";
import { prepareAnalysis } from "../common/analysis.js";
import type { AnalysisFlags } from "../common/analysis-options.js";
import { findEvents } from "../common/find-events.js";
import { fileOptionsOf, type InputFlags } from "../common/input-options.js";
import { filesBehind, findInputs } from "../common/inputs.js";
import { interruption } from "../common/interruption.js";
import { openOutput } from "../common/output.js";
import type { OutputFlags } from "../common/output-options.js";
import { progressBar } from "../common/progress.js";
import { openReadingsOutput } from "../common/readings-output.js";
import type { ReportCollector } from "../common/write-report.js";
import { analyzeInputs } from "./analyze-inputs.js";

export interface AnalyzeFlags extends InputFlags, AnalysisFlags, OutputFlags {
  readonly report?: string;
  readonly events?: string;
}

/** Finds what is wrong with the report's options now, and not after a long analysis. */
async function prepareReport(
  { report, events, out }: AnalyzeFlags,
  protectedPaths: readonly string[],
): Promise<ReportCollector | undefined> {
  if (report === undefined && events !== undefined)
    throw new UsageError("--events marks seizures in a report. Add --report FILE.html.");
  if (report === undefined) return undefined;
  if (out !== undefined && resolve(out) === resolve(report))
    throw new UsageError("--out and --report name one file. Give each its own.");
  await (await openOutput(report, protectedPaths)).close();
  if (events !== undefined) await findEvents([events], () => {});
  return (await import("../common/write-report.js")).reportCollector();
}

export async function runAnalyze(paths: readonly string[], flags: AnalyzeFlags): Promise<void> {
  const analysis = await prepareAnalysis(flags);
  try {
    const inputs = await findInputs(paths, flags);
    const protectedPaths = [flags.config ?? [], flags.events ?? []].flat();
    for (const input of flags.out || flags.report ? inputs : []) protectedPaths.push(...(await filesBehind(input)));
    const report = await prepareReport(flags, protectedPaths);
    const { channels, from, to, reference } = flags;
    const run = runOf(analysis.profile, { ...fileOptionsOf(flags), channels, from, to, reference });
    const output = await openReadingsOutput(flags, run, { protectedPaths });
    report?.add(run);
    const progress = output.scrolls ? undefined : progressBar("Analysing");
    const sets = setSummarizer();
    let interrupted = false;
    const stop = interruption.pipe(
      tap((status) => {
        interrupted = true;
        process.exitCode = status;
      }),
    );
    try {
      await analyzeInputs(inputs, flags, analysis, (share) => progress?.update(share))
        .pipe(takeUntil(merge(stop, output.broken)))
        .forEach((event) => {
          if (event.type === "reading") sets.add(event);
          report?.add(event);
          output.write(event);
        });
      if (!interrupted) for (const summary of sets.summaries()) output.write(summary);
    } finally {
      progress?.stop();
      await output.close();
    }
    if (flags.report && sets.summaries().length > 0)
      await report?.write(flags.report, { eventsPath: flags.events, protectedPaths });
  } finally {
    await analysis.options.executor.close();
  }
}
