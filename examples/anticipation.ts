// Anticipation on two hours of simulated EEG. Determinism rises for eight minutes before each seizure, while spectrum
// and amplitude stay the same. It shows that the method can find such a change, not that brains have one.
import { resolveProfile, scoreAnticipation } from "phasewatch";
import { analyze, raiseAlarms } from "phasewatch/operators";
import { simulatePreictal } from "phasewatch/sources";
import { filter, from, lastValueFrom, toArray } from "rxjs";

const seconds = 2 * 3600;
const events = [24, 39, 72, 91, 117].map((minute) => ({ onset: 60 * minute, duration: 40 }));
const periods = { horizonSeconds: 60, occurrenceSeconds: 360 };

const profile = resolveProfile("monitor", {
  measures: ["predictionError", "lineLength"],
  surrogates: { count: 19 },
  gate: { mode: "off" },
  alarms: null,
});
const readings = await lastValueFrom(
  simulatePreictal({ events, seconds }).pipe(
    analyze(profile),
    filter((output) => output.type === "reading"),
    toArray(),
  ),
);

const ruleSets = {
  determinism: { coherence: null },
  "line length": {
    coherence: null,
    determinism: null,
    lineLength: { direction: "either", threshold: 2, needed: 12, windows: 24 },
  },
} as const;

for (const [name, rules] of Object.entries(ruleSets)) {
  const alarms = await lastValueFrom(
    from(readings).pipe(
      raiseAlarms({ detection: { enabled: false }, anticipation: { enabled: true, refractorySeconds: 420, rules } }),
      filter((output) => output.type === "alarm"),
      toArray(),
    ),
  );
  const score = scoreAnticipation([{ alarms, events, durationSeconds: seconds }], periods);
  console.log(
    `${name}: ${score.predicted} of ${score.seizures} simulated seizures predicted, ${score.falseAlarms} false alarms;`,
    `p ${score.randomPredictor.p.toPrecision(2)} against random alarms,`,
    `p ${score.seizureTimeSurrogates.p.toPrecision(2)} against shuffled seizures:`,
    score.beatsChance ? "beats chance" : "does not beat chance",
  );
}
