#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { addAnalyze } from "./commands/analyze.js";
import { addCalibrate } from "./commands/calibrate.js";
import { addCompare } from "./commands/compare.js";
import { addDemo } from "./commands/demo.js";
import { addInfo } from "./commands/info.js";
import { addReplay } from "./commands/replay.js";
import { addReport } from "./commands/report.js";
import { addScore } from "./commands/score.js";
import { addServe } from "./commands/serve.js";
import { addWorker } from "./commands/worker.js";
import { endQuietlyWhenOutputCloses, reportError } from "./messages.js";

const { version } = createRequire(import.meta.url)("phasewatch/package.json") as { version: string };

const program = new Command("phasewatch")
  .description("Surrogate tests for determinism and nonlinearity in EEG. A research tool, not a medical device.")
  .version(version)
  .exitOverride();

for (const add of [
  addAnalyze,
  addInfo,
  addDemo,
  addServe,
  addReplay,
  addCompare,
  addCalibrate,
  addScore,
  addReport,
  addWorker,
])
  add(program);

endQuietlyWhenOutputCloses();
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else reportError(error);
}
