import { concatMap, concatWith, defer, type OperatorFunction } from "rxjs";
import type { Alarm } from "../src/model/alarm.js";
import { checkOptions } from "../src/model/options.js";
import type { Reading } from "../src/model/reading.js";
import { alarmEngine } from "../src/monitoring/alarms/engine.js";
import { type AlarmOptions, alarmsSchema } from "../src/profiles/alarm-settings.js";

/**
 * Compares each channel with its own baseline, and emits an alarm after the window that completes the evidence.
 * Readings pass through, marked with the state of their baseline. By default it runs the detection rules.
 */
export function raiseAlarms(options: AlarmOptions = {}): OperatorFunction<Reading, Reading | Alarm> {
  const settings = checkOptions("raiseAlarms", alarmsSchema, options);
  return (readings) =>
    defer(() => {
      const engine = alarmEngine(settings);
      return readings.pipe(concatMap(engine.push), concatWith(defer(engine.end)));
    });
}
