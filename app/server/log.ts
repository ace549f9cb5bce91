import { type DestinationStream, type Logger, pino } from "pino";
import { printable } from "../../src/model/text.js";

export type Log = Logger;

/** Beyond this much unread log, lines are dropped, so that nobody's pipe can fill the memory. */
const UNREAD_BYTES = 4 * 2 ** 20;

const standardError: DestinationStream = {
  write(line) {
    // JSON leaves some control characters as they are. Their escapes are valid JSON too.
    if (process.stderr.writableLength < UNREAD_BYTES) process.stderr.write(`${printable(line.trimEnd())}\n`);
  },
};

/** One JSON object a line, on standard error. */
export function createLog(silent: boolean): Log {
  const formatters = { level: (level: string) => ({ level }) };
  return pino({ enabled: !silent, base: null, timestamp: pino.stdTimeFunctions.isoTime, formatters }, standardError);
}
