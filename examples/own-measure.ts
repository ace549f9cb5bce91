// Your own measure on the workers: give its module's URL instead of the measure itself.
import { fanOutSurrogates, reduceMeasures, segment, trimEndpoints } from "phasewatch/operators";
import { simulateEeg } from "phasewatch/sources";

const risingShare = { module: new URL("rising-share.js", import.meta.url), options: { delaySamples: 2 } };

simulateEeg({ channels: 1, seconds: 48, onsetSeconds: 16 })
  .pipe(segment({ seconds: 8, slackSeconds: 2 }), trimEndpoints(), fanOutSurrogates(), reduceMeasures([risingShare]))
  .subscribe(({ start, measures: { risingShare: result } }) => {
    console.log(`simulated, ${start.toFixed(0)} s: ${result.value?.toFixed(3)} of steps rise, p ${result.p}`);
  });
