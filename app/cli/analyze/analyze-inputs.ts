import { catchError, concatMap, EMPTY, finalize, from, type Observable, tap } from "rxjs";
import { analyze } from "../../../operators/analyze.js";
import type { Alarm } from "../../../src/model/alarm.js";
import type { Chunk, StreamInfo } from "../../../src/model/chunk.js";
import { InputError, UsageError } from "../../../src/model/errors.js";
import type { Reading } from "../../../src/model/reading.js";
import { windowOptionsOf } from "../../../src/profiles/profile.js";
import { misfitOf } from "../../../src/signal/windows/stream-cutter.js";
import type { Analysis } from "../common/analysis.js";
import type { AnalysisFlags } from "../common/analysis-options.js";
import type { InputFlags } from "../common/input-options.js";
import { readInput } from "../common/inputs.js";
import { reportError } from "../common/messages.js";

/**
 * Sends the inputs one after another through one pipeline, so that short files keep all workers busy.
 * A bad input is reported, and the rest are still analysed.
 */
export function analyzeInputs(
  paths: readonly string[],
  flags: InputFlags & AnalysisFlags,
  { profile, options }: Analysis,
  onProgress: (share: number) => void,
): Observable<Reading | Alarm> {
  const progress = { read: 0, cut: 0, measured: 0 };

  function chunksOf(path: string, number: number): Observable<Chunk> {
    let checked: StreamInfo | undefined;
    const readUpTo = (share: number): void => {
      progress.read = (number + share) / paths.length;
    };
    // Checked here, where it costs this input alone and not the pipeline.
    const checkFit = ({ stream }: Chunk): void => {
      const misfit = stream !== checked && misfitOf(stream, windowOptionsOf(profile));
      if (misfit) throw flags.window === undefined ? new InputError(misfit) : new UsageError(misfit);
      checked = stream;
    };
    return readInput(path, flags, { onProgress: readUpTo }).pipe(
      tap(checkFit),
      catchError((error: unknown) => {
        reportError(error);
        return EMPTY;
      }),
      finalize(() => readUpTo(1)),
    );
  }

  return from(paths).pipe(
    concatMap(chunksOf),
    analyze(profile, { ...options, onEnsemble: () => progress.cut++ }),
    tap(({ type }) => type === "reading" && onProgress((progress.read * ++progress.measured) / progress.cut)),
  );
}
