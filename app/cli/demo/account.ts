import { formatTable } from "../../../sinks/text-table.js";
import { USUAL_EPISODE } from "../../../sources/simulated/simulate-eeg.js";
import type { Alarm, SeizureEvent } from "../../../src/model/alarm.js";
import { SIGNIFICANCE } from "../../../src/model/limits.js";
import { INDICATORS, type Reading } from "../../../src/model/reading.js";

const { onsetSeconds, episodeSeconds, periodSeconds } = USUAL_EPISODE;

/** How often each indicator rejected the noise and the rhythm: the demo in a few lines. */
export function demoAccount(): { add(output: Reading | Alarm | SeizureEvent): void; text(): string } {
  const tallies = ["linear noise", "seizure-like rhythm"].map((name) => ({
    name,
    windows: 0,
    determinism: 0,
    nonlinearity: 0,
  }));
  return {
    add(output) {
      if (output.type !== "reading" || output.pair) return;
      const middle = ((output.start + output.end) / 2) % periodSeconds;
      const tally = tallies[Number(middle >= onsetSeconds && middle < onsetSeconds + episodeSeconds)];
      tally.windows++;
      for (const name of INDICATORS) tally[name] += Number((output[name]?.p ?? 1) <= SIGNIFICANCE);
    },
    text() {
      const rows = tallies.map((tally) => [
        tally.name,
        ...[tally.windows, tally.determinism, tally.nonlinearity].map(String),
      ]);
      return [
        "",
        formatTable([["simulated signal", "windows", "deterministic", "nonlinear"], ...rows]),
        "",
        "Chance rejects 5% of the windows. In a terminal the demo keeps running, and the dashboard shows it live.",
        "For a recording of your own: phasewatch analyze FILE --profile scalp --report report.html\n",
      ].join("\n");
    },
  };
}
