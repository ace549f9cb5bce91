#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { addInfo } from "./commands/info.js";
import { endQuietlyWhenOutputCloses, reportError } from "./messages.js";

const { version } = createRequire(import.meta.url)("phasewatch/package.json") as { version: string };

const program = new Command("phasewatch")
  .description("Surrogate tests for determinism and nonlinearity in EEG. A research tool, not a medical device.")
  .version(version)
  .exitOverride();

for (const add of [addInfo]) add(program);

endQuietlyWhenOutputCloses();
try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else reportError(error);
}
