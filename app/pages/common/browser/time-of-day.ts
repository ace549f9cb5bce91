import type { Alarm } from "../../../../src/model/alarm.js";
import { clock } from "../../../../src/model/text.js";

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: "medium", hourCycle: "h23" });
const DATE = new Intl.DateTimeFormat(undefined, { day: "numeric", month: "short" });

/** In the viewer's time zone, from milliseconds since 1970. */
export const timeOfDay = (milliseconds: number): string => TIME.format(milliseconds);

/** The time of day where it is known, with the date unless that is today's; otherwise the time from the start. */
export function alarmTime(alarm: Pick<Alarm, "time" | "clock">): string {
  const at = Date.parse(alarm.clock ?? "");
  if (Number.isNaN(at)) return clock(alarm.time);
  return DATE.format(at) === DATE.format() ? timeOfDay(at) : `${DATE.format(at)}, ${timeOfDay(at)}`;
}

/** A moment of a stream whose start has the clock time `epoch`, if that is known. */
export const momentText = (seconds: number, epoch?: number): string =>
  epoch === undefined ? clock(seconds) : timeOfDay(epoch + 1000 * seconds);
