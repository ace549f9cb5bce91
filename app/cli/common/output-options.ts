import { type Command, Option } from "commander";

export interface OutputFlags {
  readonly format?: "table" | "ndjson" | "csv";
  readonly out?: string;
}

/** The options of every command that writes readings. */
export function addOutputOptions(command: Command): Command {
  const format = new Option("--format <name>", "of the readings; with --out, the file's name suggests one");
  return command
    .addOption(format.choices(["table", "ndjson", "csv"]))
    .option("--out <file>", "write here instead of standard output");
}
