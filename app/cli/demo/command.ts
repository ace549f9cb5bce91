import type { Command } from "commander";
import { addAnalysisOptions } from "../common/analysis-options.js";
import { addOutputOptions } from "../common/output-options.js";
import { positiveNumber, wholeNumber } from "../common/parsers.js";
import type { DemoFlags } from "./run.js";

const EXAMPLES = `
Examples:
  phasewatch demo
  phasewatch demo --serve
  phasewatch demo --serve --channels 23 --speed 1`;

export function addDemo(program: Command): void {
  const command = program
    .command("demo")
    .description("run the pipeline on simulated EEG that drifts into a seizure-like rhythm and back")
    .option("--serve", "also serve the dashboard; in a terminal, run until Ctrl-C")
    .option("--port <n>", "of the dashboard (default: 8765, or any free one)", wholeNumber(0, 65_535))
    .option("--channels <n>", "how many to simulate", wholeNumber(1, 1024), 4)
    .option("--seconds <n>", "how much to simulate (default: 360)", positiveNumber)
    .option("--speed <n>", "simulated seconds a second", positiveNumber, 20);
  addAnalysisOptions(addOutputOptions(command))
    .addHelpText("after", EXAMPLES)
    .action(async (flags: DemoFlags) => (await import("./run.js")).runDemo(flags));
}
