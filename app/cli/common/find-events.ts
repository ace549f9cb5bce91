import { readdir, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import type { Events } from "../../../sources/events/marks.js";
import { readEvents, summaryLists } from "../../../sources/events/read-events.js";
import { stemOf } from "../../../sources/events/recording-name.js";
import { unreadable } from "../../../sources/files/errors.js";
import { InputError } from "../../../src/model/errors.js";

export interface EventFinder {
  /** Every file that may hold events. */
  readonly files: readonly string[];
  /** `alone`: there is no other recording, so a single file of events is its own whatever it is called. */
  eventsOf(recording: string, alone: boolean): Promise<Events>;
}

const TABLE = /\.(tsv|csv_bi|tse|tse_bi)(\.gz)?$|[._]events\.(csv|txt)(\.gz)?$/i;
const ANNOTATED = /\.(edf|bdf|[av]hdr|xdf)(\.gz)?$/i;
/** The corpus gives the same marks in several files. The first of these that is there is read. */
const TUH_ENDINGS = [".csv_bi", ".tse_bi", ".tse"];
const HIDDEN = /(^|[\\/])\./;
const SUMMARY = /(summary|list)[^\\/]*\.txt$/i;

async function filesAt(path: string): Promise<string[]> {
  try {
    if (!(await stat(path)).isDirectory()) return [path];
    const names = (await readdir(path, { recursive: true })).filter((name) => !HIDDEN.test(name)).sort();
    return names
      .filter((name) => [TABLE, ANNOTATED, SUMMARY].some((kind) => kind.test(name)))
      .map((name) => join(path, name));
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** Of files with the recording's name, the only one, or the only one in a folder named like the recording's. */
function theOne(files: readonly string[], recording: string): string | undefined {
  const folderOf = (path: string): string => basename(dirname(resolve(path)));
  const near = files.length > 1 ? files.filter((file) => folderOf(file) === folderOf(recording)) : files;
  if (near.length === 1 || files.length === 0) return near[0];
  throw new InputError(`${recording} could have its events in ${files[0]} or ${files[1]}. Pass only one to --events.`);
}

/** Pairs recordings with their events: a table of the same name, else a summary's entry, else annotations of the same name. */
export async function findEvents(paths: readonly string[], onWarning: (message: string) => void): Promise<EventFinder> {
  const found = (await Promise.all(paths.map(filesAt))).flat();
  const files = [...new Map(found.map((file) => [resolve(file), file])).values()];

  async function fileFor(recording: string): Promise<string | undefined> {
    const named = files.filter((file) => stemOf(file).toLowerCase() === stemOf(recording).toLowerCase());
    const tables = named.filter((file) => !ANNOTATED.test(file));
    const ofTuh = TUH_ENDINGS.map((ending) => tables.filter((file) => file.endsWith(ending))).find(
      ({ length }) => length > 0,
    );
    const table = theOne(
      tables.some((file) => !TUH_ENDINGS.some((ending) => file.endsWith(ending))) ? tables : (ofTuh ?? []),
      recording,
    );
    if (table) return table;
    for (const file of files) {
      if (!TABLE.test(file) && !ANNOTATED.test(file) && (await summaryLists(file, recording))) return file;
    }
    return theOne(named, recording);
  }

  return {
    files,
    async eventsOf(recording, alone) {
      const file = alone && paths.length === 1 && files[0] === paths[0] ? files[0] : await fileFor(recording);
      if (file) return readEvents(file, { recording, onWarning });
      throw new InputError(
        `${recording} has no events among those given. Add ${stemOf(recording)}.events.tsv, or a summary that lists it.`,
      );
    },
  };
}
