import type { Annotation } from "../../../src/model/chunk.js";
import { decodeLabel } from "../decode.js";
import type { Header, Signal } from "./header.js";

// The separators of a time-stamped annotation list (Kemp and Olivan 2003, section 2.2.2).
const DURATION_MARK = "\x15";
const TEXT_MARK = "\x14";
const ONSET = /^[+-]\d+(\.\d*)?$/;
/**
 * Nihon Kohden leaves out the zero that closes a list. A text that is an onset, with more text behind it, begins a new
 * one if it follows the record's own time, has a duration, or has decimals.
 */
const UNCLOSED = new RegExp(
  `(?<=${TEXT_MARK}${TEXT_MARK})(?=[+-]\\d+${TEXT_MARK}[^\\0])|(?<=${TEXT_MARK})(?=[+-]\\d+(\\.\\d*${TEXT_MARK}[^\\0]|(\\.\\d*)?${DURATION_MARK}))`,
  "g",
);

function listsIn(record: Buffer, signal: Signal, sampleBytes: number): string[] {
  const text = record.toString("latin1", signal.start, signal.start + signal.samplesPerRecord * sampleBytes);
  return text.replace(UNCLOSED, "\0").match(/[^\0]+/g) ?? [];
}

/** When a record begins, in seconds after the header's start time: its first annotation says. NaN if it does not. */
export function recordOnset(record: Buffer, { signals, sampleBytes }: Header): number {
  const first = signals.find((signal) => signal.holdsAnnotations);
  const [onset] = ((first && listsIn(record, first, sampleBytes)[0]) ?? "").split(TEXT_MARK, 1);
  return ONSET.test(onset) ? Number(onset) : Number.NaN;
}

/** The annotations of one record, with onsets counted from `originSeconds`. */
export function* annotationsIn(
  record: Buffer,
  { signals, sampleBytes }: Header,
  originSeconds: number,
  onDamage: () => void,
): Generator<Annotation> {
  for (const signal of signals) {
    if (!signal.holdsAnnotations) continue;
    for (const list of listsIn(record, signal, sampleBytes)) {
      const [times, ...texts] = list.split(TEXT_MARK);
      const [start, length = "0"] = times.split(DURATION_MARK);
      // Rounding to a nanosecond takes away the error of the subtraction.
      const onset = Number((Number(start) - originSeconds).toFixed(9));
      const duration = Number(length);
      if (!ONSET.test(start) || !Number.isFinite(onset + duration) || duration < 0) {
        onDamage();
        continue;
      }
      for (const text of texts) if (text) yield { onset, duration, text: decodeLabel(Buffer.from(text, "latin1")) };
    }
  }
}
