// A pipeline built step by step, with plain RxJS operators between the steps.
// It prints the simulated windows of one channel that are far more predictable than their surrogates.
import { iaaft, predictionError, slopeAsymmetry } from "phasewatch";
import {
  bandPass,
  fanOutSurrogates,
  gateStationarity,
  reduceMeasures,
  rollingIndicators,
  segment,
  trimEndpoints,
} from "phasewatch/operators";
import { simulateEeg } from "phasewatch/sources";
import { filter, map } from "rxjs";

simulateEeg({ seconds: 120, onsetSeconds: 40, episodeSeconds: 40 })
  .pipe(
    segment({ seconds: 8, slackSeconds: 2 }),
    filter(({ channel }) => channel === "sim2"),
    bandPass({ lowHz: 0.5, highHz: 45 }),
    trimEndpoints(),
    fanOutSurrogates({ method: iaaft(), count: 39 }),
    gateStationarity(),
    reduceMeasures([predictionError(), slopeAsymmetry()]),
    rollingIndicators({ windows: 8 }),
  )
  .pipe(
    filter(({ determinism }) => (determinism?.z ?? 0) > 4),
    map(({ channel, start, determinism }) => `${channel} at ${start.toFixed(0)} s: z ${determinism?.z?.toFixed(1)}`),
  )
  .subscribe(console.log);
