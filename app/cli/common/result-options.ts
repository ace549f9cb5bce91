import { type Command, Option } from "commander";

export interface ResultFlags {
  readonly format: "table" | "json";
  readonly out?: string;
}

/** The options of a command whose result is one table, or one JSON object. */
export function addResultOptions(command: Command): Command {
  return command
    .addOption(new Option("--format <format>", "how to print the result").choices(["table", "json"]).default("table"))
    .addOption(new Option("--json", "short for --format json").implies({ format: "json" }))
    .option("--out <file>", "write to a file instead of standard output");
}
