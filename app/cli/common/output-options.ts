import { type Command, Option } from "commander";

export type Format = "table" | "ndjson" | "csv";

export interface OutputFlags {
  readonly format?: Format;
  readonly out?: string;
}

/** The options of every command that writes readings. */
export function addOutputOptions(command: Command): Command {
  const format = new Option("--format <name>", "of the readings; with --out, the file's name suggests one");
  return command
    .addOption(format.choices(["table", "ndjson", "csv"]))
    .option("--out <file>", "write here instead of standard output");
}

export function formatOf({ format, out }: OutputFlags): Format {
  if (format) return format;
  if (out === undefined || out === "-" || /\.txt$/i.test(out)) return "table";
  return /\.csv$/i.test(out) ? "csv" : "ndjson";
}
