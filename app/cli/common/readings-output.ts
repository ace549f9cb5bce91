import { csvSink } from "../../../sinks/csv.js";
import type { Sink } from "../../../sinks/line-writer.js";
import { ndjsonSink } from "../../../sinks/ndjson.js";
import { terminalSink } from "../../../sinks/terminal/terminal-sink.js";
import type { Output, Run } from "../../../src/model/output.js";
import { openOutput } from "./output.js";
import type { OutputFlags } from "./output-options.js";

export interface ReadingsOutput {
  write(output: Output): void;
  /** Resolves if the output can take no more. `close` then says why. */
  readonly broken: Promise<unknown>;
  /** Whether lines of data scroll through the terminal, which a progress bar would garble. */
  readonly scrolls: boolean;
  close(): Promise<void>;
}

function formatOf({ format, out }: OutputFlags): NonNullable<OutputFlags["format"]> {
  if (format) return format;
  if (out === undefined || out === "-" || /\.txt$/i.test(out)) return "table";
  return /\.csv$/i.test(out) ? "csv" : "ndjson";
}

/** Alarms and summaries, for a person who would not otherwise see them. */
function asideSink(): Sink {
  const sink = terminalSink(process.stderr);
  return { ...sink, next: (output) => output.type === "reading" || sink.next(output) };
}

/** Where `--format` and `--out` say that readings go. The run line is written with the first of them. */
export async function openReadingsOutput(
  flags: OutputFlags,
  run: Run,
  { protectedPaths = [], live = false }: { readonly protectedPaths?: readonly string[]; readonly live?: boolean } = {},
): Promise<ReadingsOutput> {
  const format = formatOf(flags);
  const { stream, close } = await openOutput(flags.out, protectedPaths);
  const toFile = stream !== process.stdout;
  const sinks = [
    format === "table" ? terminalSink(stream, { live }) : { csv: csvSink, ndjson: ndjsonSink }[format](stream),
  ];
  if (format === "csv" || (toFile && process.stderr.isTTY)) sinks.push(asideSink());
  let opening: Output[] = [run];
  return {
    write(output) {
      for (const each of [...opening, output]) for (const sink of sinks) sink.next(each);
      opening = [];
    },
    broken: new Promise((resolve) => stream.once("error", resolve)),
    scrolls: !toFile && process.stdout.isTTY && format !== "table",
    close() {
      for (const sink of sinks) sink.complete();
      return close();
    },
  };
}
