import { realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { stemOf } from "../../../sources/events/recording-name.js";
import { UsageError } from "../../../src/model/errors.js";
import { statOf } from "../common/output.js";

/** The folders between the argument under which a recording was found and the recording. */
function foldersTo(recording: string, folders: readonly string[]): string {
  const inside = (path: string): boolean => path.split(/[\\/]/)[0] !== ".." && !isAbsolute(path);
  return folders.map((folder) => relative(folder, dirname(recording))).find(inside) ?? "";
}

/** Each recording's event file. None may take another's place, or that of the recording's own marks. */
export function targetsOf(recordings: readonly string[], args: readonly string[], out: string): Map<string, string> {
  const folders = args.filter((path) => path !== "-" && statOf(path)?.isDirectory());
  const takenBy = new Map<string, string>();
  const targets = recordings.map((recording) => {
    const stem = recording === "-" ? "stdin" : stemOf(recording);
    const target = join(out, foldersTo(recording, folders), `${stem}_events.tsv`);
    const other = takenBy.get(resolve(target));
    if (other)
      throw new UsageError(
        `${other} and ${recording} would both give ${target}. Name a folder above both, or run them apart.`,
      );
    takenBy.set(resolve(target), recording);
    if (statOf(target) && statOf(recording) && realpathSync(dirname(target)) === realpathSync(dirname(recording)))
      throw new UsageError(
        `${target} lies beside its recording and may hold its marks, so it is not overwritten. Choose another --out.`,
      );
    return [recording, target] as const;
  });
  return new Map(targets);
}
