import type { Seizure } from "../../src/model/alarm.js";
import { InputError } from "../../src/model/errors.js";

const DAY_SECONDS = 86_400;
const REGISTRATION = /^\s*Registration\s+(start|end)\s+time\s*:(.*)/i;
const SEIZURE = /^\s*(?:Seizure\s+)?(start|end)\s+time\s*:(.*)/i;
const TIME_OF_DAY = /(?<![\d.:])([01]?\d|2[0-4])[.:]([0-5]\d)[.:]([0-5]\d)(?!\d)/g;

/** Whether an entry is one of the Siena Scalp EEG Database, which gives times of day. */
export const isSienaEntry = (lines: readonly string[]): boolean => lines.some((line) => REGISTRATION.test(line));

/** The seizures in all lines about one recording, in seconds from its start. Recordings may pass midnight. */
export function sienaSeizures(lines: readonly string[], where: string, warn: (message: string) => void): Seizure[] {
  function timesOf(pattern: RegExp, side: string): number[] {
    const texts = lines.flatMap((line) => {
      const match = pattern.exec(line);
      return match?.[1].toLowerCase() === side ? [match[2].trim().slice(0, 100)] : [];
    });
    return texts.map((text) => {
      const [first, ...more] = text.matchAll(TIME_OF_DAY);
      if (!first || first.index > 0)
        throw new InputError(`${where}: "${text}" is no time of day such as 19.58.36. Mend that line.`);
      if (more.length > 0) warn(`${where}: "${text}" gives several times, and the first is taken.`);
      return first.slice(1).reduce((seconds, part) => 60 * seconds + Number(part), 0);
    });
  }

  const after = (earlier: number, time: number): number => (time - earlier + DAY_SECONDS) % DAY_SECONDS;
  const [begun, ...again] = timesOf(REGISTRATION, "start");
  const [starts, ends] = [timesOf(SEIZURE, "start"), timesOf(SEIZURE, "end")];
  if (begun === undefined || again.some((time) => time !== begun))
    throw new InputError(`${where} needs one registration start time, from which its seizures are counted.`);
  const seizures = starts.map((start, k) => ({ onset: after(begun, start), duration: after(start, ends[k]) }));
  if (ends.length !== starts.length || seizures.some(({ duration }) => duration > DAY_SECONDS / 2))
    throw new InputError(`${where}: each seizure needs a start time and a later end time.`);
  const [length] = timesOf(REGISTRATION, "end").map((end) => after(begun, end) || Infinity);
  if (seizures.some(({ onset, duration }) => onset + duration > length))
    warn(`${where}: a seizure ends after the registration does. Check its times.`);
  return seizures.sort((a, b) => a.onset - b.onset);
}
