import type { Command } from "commander";
import { addFileOptions, type FileFlags, fileOptionsOf } from "../common/input-options.js";
import { warn } from "../common/messages.js";

const EXAMPLES = `
Examples:
  phasewatch info night.edf
  phasewatch info session.vhdr --json
  phasewatch info export.csv --decimal comma`;

async function info(path: string, flags: FileFlags & { readonly json?: boolean }): Promise<void> {
  const [{ describeRecording }, { descriptionAsJson, descriptionAsText }] = await Promise.all([
    import("../../../sources/files/describe-recording.js"),
    import("./text.js"),
  ]);
  const description = await describeRecording(path, { ...fileOptionsOf(flags), onWarning: warn });
  process.stdout.write(flags.json ? descriptionAsJson(description) : descriptionAsText(path, description));
}

export function addInfo(program: Command): void {
  const command = program
    .command("info")
    .description("show what a recording holds: channels, rates, annotations and gaps")
    .argument("<file>", "a recording, or - for standard input")
    .option("--json", "print JSON, with every annotation and gap");
  addFileOptions(command).addHelpText("after", EXAMPLES).action(info);
}
