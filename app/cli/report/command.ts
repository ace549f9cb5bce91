import { parse } from "node:path";
import type { Command } from "commander";
import { say } from "../common/messages.js";

const EXAMPLES = `
Examples:
  phasewatch analyze night.edf --out night.ndjson
  phasewatch report night.ndjson
  phasewatch report night.ndjson --events night.events.tsv --out seizures.html`;

/** Beside the readings, under their name. */
function defaultPath(readings: string): string {
  if (readings === "-") return "report.html";
  const bare = readings.replace(/\.gz$/i, "");
  return `${bare.slice(0, bare.length - parse(bare).ext.length)}.html`;
}

async function report(
  paths: readonly string[],
  flags: { readonly events?: string; readonly out?: string; readonly traces?: boolean },
): Promise<void> {
  const [{ readSavedInputs }, { reportCollector }] = await Promise.all([
    import("../common/saved-inputs.js"),
    import("../common/write-report.js"),
  ]);
  const collector = reportCollector();
  const { notes } = await readSavedInputs(paths, collector.add);
  const { events, out = defaultPath(paths[0]) } = flags;
  await collector.write(out, { eventsPath: events, protectedPaths: paths, notes, traces: flags.traces });
  if (out !== "-") say(`wrote ${out}`);
}

export function addReport(program: Command): void {
  program
    .command("report")
    .description("turn saved readings into one self-contained HTML page")
    .argument("<readings...>", "NDJSON from analyze; - reads standard input")
    .option("--events <file>", "seizures to mark: SzCORE or BIDS TSV, EDF+, a CHB-MIT summary, or a folder of them")
    .option("--out <file>", "where to write; - is standard output (default: the readings' name with .html)")
    .option("--no-traces", "leave out the EEG around alarms and seizures, which is read from the recordings")
    .addHelpText("after", EXAMPLES)
    .action(report);
}
