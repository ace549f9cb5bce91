import { ALARM_KINDS, type Alarm } from "../../model/alarm.js";
import type { AlarmSettings } from "../../model/alarm-rules.js";
import type { Reading } from "../../model/reading.js";
import { watchRuleSet } from "./rule-set-watch.js";
import { type Step, startsAgain, stepOf, TIME_TOLERANCE } from "./steps.js";

/** Turns readings into alarms. It knows no clock and no future, so saved readings give the alarms that live ones gave. */
export interface AlarmEngine {
  /** The reading, with the state of its baseline, and the alarms that can now be decided, in order of time. */
  push(reading: Reading): (Reading | Alarm)[];
  /** Decides on windows whose other channels never came. */
  end(): Alarm[];
}

/** The readings that became available at one time. */
interface Moment {
  readonly time: number;
  readings: number;
}

interface RecordingWatch extends AlarmEngine {
  isOver(next: Reading): boolean;
}

function watchRecording(source: string, settings: Partial<AlarmSettings>): RecordingWatch {
  const sets = ALARM_KINDS.flatMap((kind) => {
    const set = settings[kind];
    return set?.enabled ? [{ kind, watch: watchRuleSet(set) }] : [];
  });
  const latest = new Map<string, { readonly step: Step; readonly moment: Moment }>();
  let moment: Moment = { time: -Infinity, readings: 0 };

  function decide(): Alarm[] {
    const { time } = moment;
    return sets.flatMap(({ kind, watch }) => {
      const found = watch.decide(time);
      return found ? [{ type: "alarm", source, time, kind, ...found } as const] : [];
    });
  }

  return {
    isOver: (next) => startsAgain(next, latest.get(next.channel)?.step),
    push(reading) {
      const isLater = Math.abs(reading.availableAt - moment.time) > TIME_TOLERANCE;
      const overdue = isLater ? decide() : [];
      if (isLater) moment = { time: reading.availableAt, readings: 0 };
      moment.readings++;
      const previous = latest.get(reading.channel);
      const step = stepOf(reading, previous?.step);
      latest.set(reading.channel, { step, moment });
      const [baseline] = sets.map(({ watch }) => watch.observe(reading, step));
      // The last window tells how many to wait for, also where channels are filtered out or differ in rate.
      const complete = moment.readings >= (previous?.moment.readings ?? reading.channelCount);
      return [...overdue, baseline ? { ...reading, baseline } : reading, ...(complete ? decide() : [])];
    },
    end: decide,
  };
}

/** Sources may follow each other or be merged; each has baselines and refractory times of its own. */
export function alarmEngine(settings: Partial<AlarmSettings>): AlarmEngine {
  const recordings = new Map<string, RecordingWatch>();
  return {
    push(reading) {
      const current = recordings.get(reading.source);
      if (current && !current.isOver(reading)) return current.push(reading);
      const next = watchRecording(reading.source, settings);
      recordings.set(reading.source, next);
      return [...(current?.end() ?? []), ...next.push(reading)];
    },
    end: () => [...recordings.values()].flatMap((recording) => recording.end()),
  };
}
