// A measure in a module of its own, so that workers can load it. See own-measure.ts.
import type { Measure } from "phasewatch";

/** The share of steps that go up. It is a half for any process that looks the same run backwards. */
export default function risingShare({ delaySamples = 1 }: { delaySamples?: number }): Measure {
  return {
    name: "risingShare",
    tail: "both",
    of(series) {
      let rising = 0;
      for (let i = delaySamples; i < series.length; i++) if (series[i] > series[i - delaySamples]) rising++;
      return rising / (series.length - delaySamples);
    },
  };
}
