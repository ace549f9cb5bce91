import { readdir } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { kindOfType, toldKind } from "../../src/model/channel-kinds.js";
import { findChannel } from "../../src/model/channel-names.js";
import { InputError } from "../../src/model/errors.js";
import type { ByteInput } from "./input.js";
import type { Contents, FileChannel } from "./reader.js";

const RECORDING = /^(.+)_i?eeg\.\w+(\.gz)?$/i;
const TABLE = /^(?:(.+)_)?channels\.tsv$/i;
/** The folders between a recording and its data set's root, which a table may be inherited through. */
const BIDS_FOLDER = /^(i?eeg|ses-.+|sub-.+)$/;

/** The nearest table whose name's entities are all the recording's, and of those the most specific. */
async function tableFor(path: string): Promise<string | undefined> {
  const entities = RECORDING.exec(basename(path))?.[1].split("_");
  if (!entities) return undefined;
  const applies = (name: string): boolean =>
    TABLE.test(name) && (TABLE.exec(name)?.[1]?.split("_") ?? []).every((entity) => entities.includes(entity));
  for (let folder = dirname(path); ; folder = join(folder, "..")) {
    const names = await readdir(folder).catch((): string[] => []);
    const [name] = names.filter(applies).sort((a, b) => b.length - a.length);
    if (name) return join(folder, name);
    if (!BIDS_FOLDER.test(basename(resolve(folder)))) return undefined;
  }
}

async function rowsIn(table: string): Promise<{ name: string; type: string; bad: boolean }[]> {
  const { readSmallText } = await import("./text/small-text.js");
  const lines = (await readSmallText(table)).filter((line) => line.trim());
  const delimiter = /[\t;,]/.exec(lines[0] ?? "")?.[0] ?? / +/;
  const [heading = [], ...rows] = lines.map((line) =>
    line.split(delimiter).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1")),
  );
  const [name, type, status] = ["name", "type", "status"].map((column) =>
    heading.findIndex((cell) => cell.toLowerCase() === column),
  );
  if (name < 0) throw new InputError(`${table} has no column called name.`);
  return rows.map((row) => ({ name: row[name] ?? "", type: row[type] ?? "", bad: /^bad$/i.test(row[status] ?? "") }));
}

/** A recording's contents with the kinds and the bad channels that its BIDS `channels.tsv` states, if it has one. */
export async function withBidsChannels(
  input: ByteInput,
  contents: Contents,
  warn: (message: string) => void,
): Promise<Contents> {
  const table = input.piped ? undefined : await tableFor(input.path);
  if (!table) return contents;
  const rows = await rowsIn(table).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    warn(`${error.message} The channels of ${input.name} are told from their labels alone.`);
    return [];
  });
  const labels = contents.channels.map(({ label }) => label ?? "");
  const channels: FileChannel[] = [...contents.channels];
  const [strangers, doubtful, bad]: string[][] = [[], [], []];
  for (const row of rows) {
    // MNE numbers repeated labels: T8-P8-0, T8-P8-1.
    const c = [row.name, row.name.replace(/-\d$/, "")].map((name) => findChannel(labels, name)).find((at) => at >= 0);
    if (c === undefined) {
      strangers.push(row.name);
      continue;
    }
    const kind = kindOfType(row.type) ?? (row.bad ? toldKind({ label: labels[c] }) : undefined);
    if (kind === "eeg" && !["eeg", "other"].includes(toldKind({ label: labels[c] }))) doubtful.push(labels[c]);
    if (row.bad) bad.push(labels[c]);
    channels[c] = { ...channels[c], ...(kind && { kind }), ...(row.bad && { skipped: "marked bad" }) };
    labels[c] = "\0";
  }
  if (strangers.length > 0) warn(`${table} lists channels that ${input.name} lacks: ${strangers.join(", ")}.`);
  if (doubtful.length > 0)
    warn(`${table} gives ${doubtful.join(", ")} the type EEG, so they count as EEG. If not, use --exclude.`);
  if (bad.length > 0) warn(`${table} marks ${bad.join(", ")} as bad. Such channels are read only if they are named.`);
  return { ...contents, channels, companions: [...(contents.companions ?? []), table] };
}
