import { ALARM_KINDS, type Alarm, type SeizureEvent } from "../../model/alarm.js";
import type { AlarmSettings } from "../../model/alarm-rules.js";
import type { Memory } from "../../model/memory.js";
import { isWatched, type Reading } from "../../model/reading.js";
import { recall } from "../recall.js";
import { type SavedSet, watchSet } from "./set-watch.js";
import { LONG_AGO, type Step, startsAgain, stepOf, TIME_TOLERANCE } from "./steps.js";

/** Turns readings into alarms. It knows no clock and no future, so saved readings give the alarms that live ones gave. */
export interface AlarmEngine {
  /** The reading, with the state of its baseline, and the alarms and events that can now be decided, in order of time. */
  push(reading: Reading): (Reading | Alarm | SeizureEvent)[];
  /** Decides on windows whose other channels never came, and gives the events that are still going on. */
  end(): (Alarm | SeizureEvent)[];
}

/** The readings that became available at one time. */
interface Moment {
  readonly time: number;
  readings: number;
}

interface Latest {
  readonly step: Step;
  readonly moment: Moment;
}

interface SavedRecording {
  readonly source: string;
  readonly sets: readonly SavedSet[];
  readonly latest: readonly (readonly [string, Latest])[];
  readonly moment: Moment;
}

interface RecordingWatch extends AlarmEngine {
  isOver(next: Reading): boolean;
  save(): SavedRecording;
}

function watchRecording(source: string, settings: Partial<AlarmSettings>, saved?: SavedRecording): RecordingWatch {
  const enabled = ALARM_KINDS.flatMap((kind) => (settings[kind]?.enabled ? [{ kind, set: settings[kind] }] : []));
  const sets = enabled.map(({ kind, set }, s) => watchSet(source, kind, set, saved?.sets[s]));
  let moment: Moment = { time: LONG_AGO, readings: 0, ...saved?.moment };
  // The channels of the open moment share it, so that they see its count grow.
  const latest = new Map<string, Latest>(
    saved?.latest.map(([channel, last]) => [channel, last.moment.time === moment.time ? { ...last, moment } : last]),
  );
  const decide = (): (Alarm | SeizureEvent)[] => sets.flatMap((set) => set.decide(moment.time));

  return {
    isOver: (next) => startsAgain(next, latest.get(next.channel)?.step),
    push(reading) {
      const isLater = Math.abs(reading.availableAt - moment.time) > TIME_TOLERANCE;
      const overdue = isLater ? decide() : [];
      if (isLater) moment = { time: reading.availableAt, readings: 0 };
      // A channel that is not watched still counts towards `channelCount`.
      moment.readings++;
      const previous = latest.get(reading.channel);
      const step = stepOf(reading, previous?.step);
      latest.set(reading.channel, { step, moment });
      const [baseline] = isWatched(reading) ? sets.map((set) => set.observe(reading, step)) : [];
      // The last window tells how many to wait for, also where channels are filtered out or differ in rate.
      const complete = moment.readings >= (previous?.moment.readings ?? reading.channelCount);
      const decided = complete ? decide() : [];
      const seizureScore = complete ? sets[0]?.scoreAt(moment.time) : undefined;
      const marks = { ...(baseline && { baseline }), ...(seizureScore !== undefined && { seizureScore }) };
      return [...overdue, baseline || seizureScore !== undefined ? { ...reading, ...marks } : reading, ...decided];
    },
    end: () => [...decide(), ...sets.flatMap((set) => set.unfinished())],
    save: () => ({
      source,
      sets: sets.map((set) => set.save()),
      latest: [...latest].map(([channel, last]) => [channel, { step: last.step, moment: { ...last.moment } }]),
      moment: { ...moment },
    }),
  };
}

/** Sources may follow each other or be merged; each has baselines and refractory times of its own. */
export function alarmEngine(settings: Partial<AlarmSettings>, memory?: Memory): AlarmEngine {
  const recordings = new Map<string, RecordingWatch>();
  const saved = recall(memory, "alarms", settings, () => [...recordings.values()].map((each) => each.save()));
  for (const each of saved ?? []) recordings.set(each.source, watchRecording(each.source, settings, each));
  return {
    push(reading) {
      if (reading.type !== "reading" || reading.pair) return [reading];
      const current = recordings.get(reading.source);
      if (current && !current.isOver(reading)) return current.push(reading);
      const next = watchRecording(reading.source, settings);
      recordings.set(reading.source, next);
      return [...(current?.end() ?? []), ...next.push(reading)];
    },
    end: () => [...recordings.values()].flatMap((recording) => recording.end()),
  };
}
