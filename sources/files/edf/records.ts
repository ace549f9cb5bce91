import { counted } from "../../../src/model/text.js";
import { bytesAt } from "../byte-input.js";
import { cursorOf } from "../cursor.js";
import type { ByteInput } from "../input.js";
import { BLOCK_SAMPLES } from "../reader.js";
import { recordOnset } from "./annotations.js";
import type { Header, Signal } from "./header.js";

/** Where a record begins in its file. */
export const recordPosition = (header: Header, record: number): number =>
  header.headerBytes + record * header.recordBytes;

/** When a record begins, in seconds after the header's start time; NaN if it does not say. */
export async function onsetOfRecord(input: ByteInput, header: Header, record: number): Promise<number> {
  if (!header.signals.some((signal) => signal.holdsAnnotations)) return Number.NaN;
  return recordOnset(await bytesAt(input, recordPosition(header, record), header.recordBytes), header);
}

/** What is wrong, if anything, with a file of `size` bytes. Every whole record in it is read, whatever the header says. */
export function sizeFault(name: string, header: Header, size: number): string | undefined {
  const whole = Math.floor((size - header.headerBytes) / header.recordBytes);
  const end = recordPosition(header, whole);
  const stated = header.recordCount ?? whole;
  if (whole < stated) {
    return `${name} is cut short: ${whole} of its ${counted(stated, "record")} are whole, and are read. The damage begins at byte ${end}.`;
  }
  if (whole > stated) {
    return `${name} holds ${whole} records, but its header says ${stated}. All are read; those from byte ${recordPosition(header, stated)} on may not be signal.`;
  }
  if (size === end) return undefined;
  return `${name} ends with less than a whole record, from byte ${end} on. That part, ${counted(size - end, "byte")}, is left out.`;
}

/** Whole records from number `first` on, several at a time. */
export async function* recordBatches(
  input: ByteInput,
  header: Header,
  first: number,
  warn: (message: string) => void,
): AsyncGenerator<Buffer[]> {
  const { recordBytes, sampleBytes } = header;
  const batchBytes = recordBytes * Math.min(4096, Math.ceil((BLOCK_SAMPLES * sampleBytes) / recordBytes));
  let position = recordPosition(header, first);
  const cursor = cursorOf(input.bytes(position));
  try {
    for (let more = true; more; ) {
      const bytes = await cursor.take(batchBytes);
      position += bytes.length;
      more = bytes.length === batchBytes;
      const length = Math.floor(bytes.length / recordBytes);
      yield Array.from({ length }, (_, r) => bytes.subarray(r * recordBytes, (r + 1) * recordBytes));
    }
    const unchecked = input.size === undefined && position > recordPosition(header, first);
    const fault = unchecked && sizeFault(input.name, header, position);
    if (fault) warn(fault);
  } finally {
    await cursor.close();
  }
}

/** Samples `from` to `to` of a signal in each record, one record after the other, as physical values. */
export function samplesOf(
  records: readonly Buffer[],
  signal: Signal,
  sampleBytes: number,
  from: number,
  to: number,
): Float64Array {
  const { gain, offset } = signal.scale ?? { gain: 1, offset: 0 };
  const samples = new Float64Array(records.length * (to - from));
  const end = signal.start + to * sampleBytes;
  let n = 0;
  for (const bytes of records) {
    let at = signal.start + from * sampleBytes;
    // Little-endian two's complement: shifting the top byte up and down again extends its sign.
    if (sampleBytes === 2) {
      for (; at < end; at += 2) samples[n++] = (bytes[at] | ((bytes[at + 1] << 24) >> 16)) * gain + offset;
    } else {
      for (; at < end; at += 3) {
        samples[n++] = (bytes[at] | (bytes[at + 1] << 8) | ((bytes[at + 2] << 24) >> 8)) * gain + offset;
      }
    }
  }
  return samples;
}
