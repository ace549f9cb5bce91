import { readdir, realpath, stat } from "node:fs/promises";
import { resolve, sep } from "node:path";
import { NotARecordingError, unreadable } from "./errors.js";
import { type FileOptions, openFile } from "./open-file.js";
import type { Contents } from "./reader.js";

export interface Found {
  readonly recordings: readonly string[];
  /** The other files. `kind` completes "the file is …". */
  readonly others: readonly { readonly path: string; readonly kind: string }[];
}

const NAMED_AS_RECORDING = /\.(edf|bdf|vhdr|xdf)(\.gz)?$/i;

/** Compares by code point, with runs of digits as numbers, so that the order is the same in every locale. */
function byName(a: string, b: string): number {
  const [first, second] = [a, b].map(
    (name) => `${name.replace(/\d+/g, (digits) => digits.padStart(20, "0"))}\0${name}`,
  );
  return first < second ? -1 : 1;
}

/** Every file under a folder, but for hidden ones. Links are followed, but no folder is entered twice. */
async function* filesUnder(folder: string, entered: Set<string>): AsyncGenerator<string> {
  const real = await realpath(folder);
  if (entered.has(real)) return;
  entered.add(real);
  for (const name of (await readdir(folder)).sort(byName)) {
    if (name.startsWith(".")) continue;
    const path = `${folder}${folder.endsWith(sep) ? "" : sep}${name}`;
    const status = await stat(path).catch(() => undefined);
    // What cannot be listed or looked at is passed on, so that reading it reports why.
    if (status?.isDirectory() && (await readdir(path).catch(() => undefined))) yield* filesUnder(path, entered);
    else if (!status || status.isFile() || status.isDirectory()) yield path;
  }
}

async function look(path: string, options: FileOptions): Promise<Contents> {
  const { input, contents } = await openFile(path, { ...options, onWarning() {} });
  input.close();
  return contents;
}

/** The other files that a recording is made of. A pipe is not looked into, since that would use it up. */
export async function companionsOf(path: string): Promise<readonly string[]> {
  const status = await stat(path).catch(() => undefined);
  const contents = status?.isFile() ? await look(path, {}).catch(() => undefined) : undefined;
  return contents?.companions ?? [];
}

/** Searches a folder and its subfolders. A damaged recording counts as one, so that reading it reports the damage. */
export async function findRecordings(folder: string, options: FileOptions = {}): Promise<Found> {
  const kinds = new Map<string, string | undefined>();
  const companions = new Set<string>();
  try {
    for await (const path of filesUnder(folder, new Set())) {
      kinds.set(path, undefined);
      try {
        const contents = await look(path, options);
        for (const companion of contents.companions ?? []) companions.add(resolve(companion));
        if (contents.channels.length === 0) kinds.set(path, "without signals");
      } catch (error) {
        if (error instanceof NotARecordingError && !NAMED_AS_RECORDING.test(path)) kinds.set(path, error.kind);
      }
    }
  } catch (error) {
    throw unreadable(folder, error);
  }
  const files = [...kinds].map(([path, kind]) => ({
    path,
    kind: companions.has(resolve(path)) ? "read with its header file" : kind,
  }));
  return {
    recordings: files.filter(({ kind }) => !kind).map(({ path }) => path),
    others: files.flatMap(({ path, kind }) => (kind ? [{ path, kind }] : [])),
  };
}
