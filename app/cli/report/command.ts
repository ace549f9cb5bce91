import { parse } from "node:path";
import type { Command } from "commander";
import { reportError, say, warn } from "../common/messages.js";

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
  flags: { readonly events?: string; readonly out?: string },
): Promise<void> {
  const [{ readSavedReadings }, { reportCollector }] = await Promise.all([
    import("../../../sources/saved-readings.js"),
    import("../common/write-report.js"),
  ]);
  const collector = reportCollector();
  for (const path of paths) {
    try {
      for await (const output of readSavedReadings(path, { onWarning: warn })) collector.add(output);
    } catch (error) {
      if (paths.length === 1) throw error;
      reportError(error);
    }
  }
  const { events, out = defaultPath(paths[0]) } = flags;
  await collector.write(out, { eventsPath: events, protectedPaths: paths });
  if (out !== "-") say(`wrote ${out}`);
}

export function addReport(program: Command): void {
  program
    .command("report")
    .description("turn saved readings into one self-contained HTML page")
    .argument("<readings...>", "NDJSON from analyze; - reads standard input")
    .option("--events <file>", "seizures to mark: SzCORE or BIDS TSV, EDF+, a CHB-MIT summary, or a folder of them")
    .option("--out <file>", "where to write; - is standard output (default: the readings' name with .html)")
    .addHelpText("after", EXAMPLES)
    .action(report);
}
