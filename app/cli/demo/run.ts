import { merge, takeUntil } from "rxjs";
import { analyze } from "../../../operators/analyze.js";
import { simulateEeg } from "../../../sources/simulated/simulate-eeg.js";
import { detectorOf } from "../../../src/model/alarm-rules.js";
import { runOf } from "../../../src/profiles/resolve.js";
import type { Server } from "../../server/server.js";
import { type Analysis, prepareAnalysis } from "../common/analysis.js";
import type { AnalysisFlags } from "../common/analysis-options.js";
import { interruption } from "../common/interruption.js";
import { say } from "../common/messages.js";
import type { OutputFlags } from "../common/output-options.js";
import { openReadingsOutput } from "../common/readings-output.js";
import { demoAccount } from "./account.js";

export interface DemoFlags extends AnalysisFlags, OutputFlags {
  readonly serve?: boolean;
  readonly port?: number;
  readonly channels: number;
  readonly seconds?: number;
  readonly speed: number;
}

async function serveDashboard(analysis: Analysis, port: number | undefined): Promise<Server> {
  const { startServer } = await import("../../server/server.js");
  const start = (on?: number): Promise<Server> => startServer({ port: on, analysis, silent: true });
  return port === undefined ? start().catch(() => start(0)) : start(port);
}

export async function runDemo(flags: DemoFlags): Promise<void> {
  const { channels, speed, serve } = flags;
  const seconds = flags.seconds ?? (serve && process.stdout.isTTY ? Infinity : undefined);
  const brief = serve && !process.stdout.isTTY && flags.out === undefined && flags.format === undefined;
  const chunks = simulateEeg({ channels, seconds, speed });
  const analysis = await prepareAnalysis(flags);
  const account = demoAccount();
  let server: Server | undefined;
  try {
    server = serve ? await serveDashboard(analysis, flags.port) : undefined;
    const output = await openReadingsOutput(flags, runOf(analysis.profile), {
      live: true,
      brief,
      protectedPaths: [flags.config ?? []].flat(),
    });
    say(`Simulated EEG at ${speed} times real time: linear noise, with a seizure-like rhythm from 3:20 to 4:24.`);
    say("A research tool, not a medical device.");
    if (server) say(`Dashboard: ${server.url}/${seconds === Infinity ? "  (Ctrl-C stops)" : ""}`);
    await (
      server?.attach(chunks) ??
      chunks.pipe(
        analyze(analysis.profile, { ...analysis.options, events: detectorOf(analysis.profile) !== undefined }),
      )
    )
      .pipe(takeUntil(merge(interruption, output.broken)))
      .forEach((event) => {
        account.add(event);
        output.write(event);
      })
      .finally(output.close);
    if (brief) process.stdout.write(account.text());
  } finally {
    await server?.close();
    await analysis.options.executor.close();
  }
}
