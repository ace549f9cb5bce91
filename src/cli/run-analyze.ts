import { merge, takeUntil, tap } from "rxjs";
import { runOf } from "../profiles/resolve.js";
import { setSummarizer } from "../statistics/set-summary.js";
import { prepareAnalysis } from "./analysis.js";
import type { AnalysisFlags } from "./analysis-options.js";
import { analyzeInputs } from "./analyze-inputs.js";
import { fileOptionsOf, type InputFlags } from "./input-options.js";
import { filesBehind, findInputs } from "./inputs.js";
import { interruption } from "./interruption.js";
import type { OutputFlags } from "./output-options.js";
import { progressBar } from "./progress.js";
import { openReadingsOutput } from "./readings-output.js";

export interface AnalyzeFlags extends InputFlags, AnalysisFlags, OutputFlags {
  readonly report?: string;
  readonly events?: string;
}

export async function runAnalyze(paths: readonly string[], flags: AnalyzeFlags): Promise<void> {
  const analysis = await prepareAnalysis(flags);
  try {
    const inputs = await findInputs(paths, flags);
    const protectedPaths = [flags.config ?? [], flags.events ?? []].flat();
    for (const input of flags.out || flags.report ? inputs : []) protectedPaths.push(...(await filesBehind(input)));
    const { channels, from, to, reference } = flags;
    const run = runOf(analysis.profile, { ...fileOptionsOf(flags), channels, from, to, reference });
    const output = await openReadingsOutput(flags, run, { protectedPaths });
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
          output.write(event);
        });
      if (!interrupted) for (const summary of sets.summaries()) output.write(summary);
    } finally {
      progress?.stop();
      await output.close();
    }
  } finally {
    await analysis.options.executor.close();
  }
}
