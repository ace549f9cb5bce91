import { mkdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { szcoreTable } from "../../../sinks/szcore.js";
import { stemOf } from "../../../sources/events/recording-name.js";
import type { Alarm } from "../../../src/model/alarm.js";
import { InputError, messageOf, UsageError } from "../../../src/model/errors.js";
import { openOutput, refuseToOverwrite } from "../common/output.js";

export interface AlarmList {
  readonly source: string;
  readonly alarms: readonly Alarm[];
  readonly endSeconds: number;
}

export async function writeText(path: string | undefined, text: string, inputs: readonly string[]): Promise<void> {
  const output = await openOutput(path, inputs);
  output.stream.write(text);
  await output.close();
}

async function pathsIn(folder: string, lists: readonly AlarmList[]): Promise<string[]> {
  if (folder === "-" || /\.tsv$/i.test(folder)) {
    throw new UsageError(`--tsv: one table holds one recording, and there are ${lists.length}. Name a folder.`);
  }
  const names = lists.map(({ source }) => `${stemOf(source).replace(/[\p{Cc}<>:"|?*]/gu, "_")}.alarms.tsv`);
  const repeated = names.find((name, k) => names.indexOf(name) < k);
  if (repeated) throw new InputError(`--tsv: two recordings would be written to ${repeated}. Score them separately.`);
  await mkdir(folder, { recursive: true }).catch((error) => {
    throw new InputError(`Cannot make the folder ${folder}: ${messageOf(error)}. Choose another place.`);
  });
  return names.map((name) => join(folder, name));
}

/** Writes one recording's alarms to a file, or each recording's into a folder as `NAME.alarms.tsv`. */
export async function writeTsv(path: string, lists: readonly AlarmList[], inputs: readonly string[]): Promise<void> {
  const isFolder = /[\\/]$/.test(path) || (await stat(path).catch(() => undefined))?.isDirectory();
  const paths = lists.length === 1 && !isFolder ? [path] : await pathsIn(path, lists);
  for (const each of paths) refuseToOverwrite(each, inputs);
  for (const [k, { alarms, endSeconds }] of lists.entries())
    await writeText(paths[k], szcoreTable(alarms, endSeconds), inputs);
}
