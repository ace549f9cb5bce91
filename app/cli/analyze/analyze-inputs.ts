import { concat, finalize, from, type Observable, tap } from "rxjs";
import { followReadings, measureWindows } from "../../../operators/analyze.js";
import type { Alarm, SeizureEvent } from "../../../src/model/alarm.js";
import { detectorOf } from "../../../src/model/alarm-rules.js";
import type { Reading } from "../../../src/model/reading.js";
import type { Analysis } from "../common/analysis.js";
import type { AnalysisFlags } from "../common/analysis-options.js";
import { chunksOfInputs } from "../common/chunks-of-inputs.js";
import type { InputFlags } from "../common/input-options.js";
import { missingRates } from "../common/missing-rates.js";
import type { Progress } from "./resume.js";

/**
 * All outputs of a run. The windows that `earlier` holds are cut again but not measured again: their saved readings
 * bring indicators and baselines to where they were.
 */
export function analyzeInputs(
  paths: readonly string[],
  flags: InputFlags & AnalysisFlags,
  analysis: Analysis,
  earlier: Progress,
  onProgress: (share: number) => void,
): Observable<Reading | Alarm | SeizureEvent> {
  const { profile, options } = analysis;
  const progress = { read: 0, cut: 0, measured: earlier.readingCount };
  const faults = missingRates();
  const chunks = chunksOfInputs(paths, flags, analysis, {
    faults,
    onProgress(share) {
      progress.read = share;
    },
  });
  const measured = chunks.pipe(
    finalize(faults.report),
    measureWindows(profile, { ...options, skip: () => ++progress.cut <= earlier.readingCount }),
    tap(() => onProgress((progress.read * ++progress.measured) / progress.cut)),
  );
  return concat(from(earlier.readings()), measured).pipe(
    followReadings(profile, { events: detectorOf(profile) !== undefined }),
  );
}
