import { concatMap, concatWith, defer, filter, type OperatorFunction } from "rxjs";
import type { Alarm, SeizureEvent } from "../src/model/alarm.js";
import type { Memory } from "../src/model/memory.js";
import { checkOptions } from "../src/model/options.js";
import type { Reading } from "../src/model/reading.js";
import { alarmEngine } from "../src/monitoring/alarms/engine.js";
import { type AlarmOptions, alarmsSchema } from "../src/profiles/alarm-settings.js";
import { expecting } from "./expecting.js";

export interface AlarmRunOptions {
  /** Keeps baselines and refractory times across a restart. */
  readonly memory?: Memory;
  /** Whether each detection alarm is followed by a seizure event, once the seizure is over. Default false. */
  readonly events?: boolean;
}

/**
 * Compares each channel with its own baseline, and emits an alarm after the window that completes the evidence.
 * Readings pass through, marked with the state of their baseline. By default it runs the detection rules.
 */
export function raiseAlarms(
  options: AlarmOptions | undefined,
  run: AlarmRunOptions & { readonly events: boolean | undefined },
): OperatorFunction<Reading, Reading | Alarm | SeizureEvent>;
export function raiseAlarms(
  options?: AlarmOptions,
  run?: Pick<AlarmRunOptions, "memory">,
): OperatorFunction<Reading, Reading | Alarm>;
export function raiseAlarms(
  options: AlarmOptions = {},
  { memory, events = false }: AlarmRunOptions = {},
): OperatorFunction<Reading, Reading | Alarm | SeizureEvent> {
  const settings = checkOptions("raiseAlarms", alarmsSchema, options);
  return (readings) =>
    defer(() => {
      const engine = alarmEngine(settings, memory);
      return readings.pipe(
        expecting("raiseAlarms", "reading", "alarm"),
        concatMap(engine.push),
        concatWith(defer(engine.end)),
        filter(({ type }) => events || type !== "seizure"),
      );
    });
}
