import { basename } from "node:path";
import { analyze } from "../operators/analyze.js";
import { readEvents, readRecording } from "../sources/index.js";
import type { Alarm, Seizure } from "../src/model/alarm.js";
import type { RuleSet } from "../src/model/alarm-rules.js";
import type { Reading } from "../src/model/reading.js";
import { alarmEngine } from "../src/monitoring/alarms/engine.js";
import type { Profile } from "../src/profiles/profile.js";
import { dataFiles } from "./data.js";

/** One recording with its readings. */
export interface Case {
  readonly person: string;
  readonly seizure?: Seizure;
  readonly seconds: number;
  readonly readings: readonly Reading[];
}

/** Without the surrogates' values, which would fill the memory. */
function slim(reading: Reading): Reading {
  const measures = Object.entries(reading.measures).map(([name, { value, z, p }]) => [name, { value, z, p }]);
  return { ...reading, baseline: undefined, seizureScore: undefined, measures: Object.fromEntries(measures) };
}

export async function caseOf(file: string, profile: Profile): Promise<Case> {
  const readings: Reading[] = [];
  await readRecording(file)
    .pipe(analyze(profile))
    .forEach((output) => void (output.type === "reading" && readings.push(slim(output))));
  const { events, durationSeconds = 0 } = await readEvents(file.replace(/\.edf$/, ".events.tsv"));
  const person = /^(run|[a-z]+\d\d)/i.exec(basename(file))?.[0] ?? file;
  return { person, seizure: events[0], seconds: durationSeconds, readings };
}

/** The recordings on which the detector is fitted and scored. */
export async function cohort(profile: Profile): Promise<Case[]> {
  const cases: Case[] = [];
  for (const file of ["patients/seizure", "patients/quiet", "arithmetic"].flatMap((folder) => dataFiles(folder)))
    cases.push(await caseOf(file, profile));
  return cases;
}

export function replayed({ readings }: Case, detection: RuleSet): { readings: Reading[]; alarms: Alarm[] } {
  const engine = alarmEngine({ detection });
  const outputs = [...readings.flatMap(engine.push), ...engine.end()];
  return {
    readings: outputs.filter((output) => output.type === "reading"),
    alarms: outputs.filter((output) => output.type === "alarm"),
  };
}
