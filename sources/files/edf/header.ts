import { InputError } from "../../../src/model/errors.js";
import { bytesAt } from "../byte-input.js";
import { decodeLabel } from "../decode.js";
import type { ByteInput } from "../input.js";
import { checkLimit, FILE_LIMITS } from "../limits.js";

export interface Signal {
  readonly label: string;
  readonly unit: string;
  readonly samplesPerRecord: number;
  /** Where its samples begin in a record, in bytes. */
  readonly start: number;
  readonly holdsAnnotations: boolean;
  /** Physical value = digital value × gain + offset. Missing if the header's ranges define none. */
  readonly scale?: { readonly gain: number; readonly offset: number };
}

/** An EDF or BDF header (Kemp et al. 1992; Kemp and Olivan 2003). The patient and recording fields are never read. */
export interface Header {
  readonly format: string;
  readonly sampleBytes: 2 | 3;
  readonly discontinuous: boolean;
  readonly headerBytes: number;
  readonly recordBytes: number;
  readonly recordSeconds: number;
  /** Missing if the writer never filled it in. */
  readonly recordCount?: number;
  readonly signals: readonly Signal[];
}

const PART_BYTES = 256;

/** For each field of a signal: the summed widths of the fields before it, and its own width. */
const FIELDS = {
  label: [0, 16],
  unit: [96, 8],
  physicalMin: [104, 8],
  physicalMax: [112, 8],
  digitalMin: [120, 8],
  digitalMax: [128, 8],
  samples: [216, 8],
} as const;

const textAt = (bytes: Buffer, at: number, width: number): string =>
  decodeLabel(bytes.subarray(at, at + width))
    .replace(/\0.*/s, "")
    .trim();

/** Some writers follow their locale, and put a decimal comma. */
const numberAt = (bytes: Buffer, at: number, width: number): number =>
  Number(textAt(bytes, at, width).replace(",", ".") || Number.NaN);

function damaged(name: string, what: string, at: number): InputError {
  return new InputError(`${name}: the header is damaged at byte ${at}: ${what}. Export or copy the file again.`);
}

function signalsOf(name: string, bytes: Buffer, count: number, sampleBytes: number): Signal[] {
  let end = 0;
  return Array.from({ length: count }, (_, s) => {
    const place = (field: keyof typeof FIELDS): [number, number] => {
      const [before, width] = FIELDS[field];
      return [PART_BYTES + before * count + s * width, width];
    };
    const number = (field: keyof typeof FIELDS): number => numberAt(bytes, ...place(field));
    const samplesPerRecord = number("samples");
    if (!Number.isInteger(samplesPerRecord) || samplesPerRecord < 0) {
      throw damaged(name, `signal ${s + 1} has no valid number of samples`, place("samples")[0]);
    }
    const gain = (number("physicalMax") - number("physicalMin")) / (number("digitalMax") - number("digitalMin"));
    const offset = number("physicalMin") - number("digitalMin") * gain;
    const label = textAt(bytes, ...place("label"));
    const start = end;
    end += samplesPerRecord * sampleBytes;
    return {
      label,
      unit: textAt(bytes, ...place("unit")),
      samplesPerRecord,
      start,
      holdsAnnotations: /^[EB]DF Annotations$/i.test(label),
      scale:
        gain !== 0 && Number.isFinite(Math.abs(gain) * 256 ** sampleBytes + Math.abs(offset))
          ? { gain, offset }
          : undefined,
    };
  });
}

export async function readHeader(input: ByteInput): Promise<Header> {
  const { name, head } = input;
  if (head.length < PART_BYTES) throw damaged(name, "the file ends there", head.length);
  const count = numberAt(head, 252, 4);
  if (!Number.isInteger(count) || count < 1) throw damaged(name, "the number of signals is not valid", 252);
  checkLimit(name, "the number of signals (byte 252)", count, FILE_LIMITS.channels);
  const headerBytes = PART_BYTES * (count + 1);
  const statedBytes = numberAt(head, 184, 8);
  if (statedBytes > 0 && statedBytes !== headerBytes) {
    throw damaged(name, `its length is given as ${statedBytes}, but ${count} signals need ${headerBytes}`, 184);
  }
  const bytes = await bytesAt(input, 0, headerBytes);
  if (bytes.length < headerBytes) throw damaged(name, "the file ends there", bytes.length);

  const sampleBytes = head[0] === 0xff ? 3 : 2;
  const signals = signalsOf(name, bytes, count, sampleBytes);
  const recordBytes = signals.reduce((sum, signal) => sum + signal.samplesPerRecord * sampleBytes, 0);
  if (recordBytes === 0) throw damaged(name, "no signal has samples", PART_BYTES + FIELDS.samples[0] * count);
  checkLimit(name, "the size of a record in bytes", recordBytes, FILE_LIMITS.recordBytes);

  const recordSeconds = numberAt(head, 244, 8);
  const annotationsOnly = signals.every((signal) => signal.holdsAnnotations);
  if (!(recordSeconds > 0 || (recordSeconds === 0 && annotationsOnly))) {
    throw damaged(name, "the duration of a record is not above 0", 244);
  }
  checkLimit(name, "the duration of a record in seconds (byte 244)", recordSeconds, FILE_LIMITS.gapSeconds);

  const recordCount = numberAt(head, 236, 8);
  checkLimit(
    name,
    "the stated duration in seconds (byte 236)",
    recordCount * recordSeconds || 0,
    FILE_LIMITS.durationSeconds,
  );
  const variant = /^[EB]DF(\+[CD])/.exec(textAt(head, 192, 44))?.[1] ?? "";
  return {
    format: `${sampleBytes === 3 ? "BDF" : "EDF"}${variant}`,
    sampleBytes,
    discontinuous: variant === "+D" && !annotationsOnly,
    headerBytes,
    recordBytes,
    recordSeconds,
    recordCount: Number.isInteger(recordCount) && recordCount > 0 ? recordCount : undefined,
    signals,
  };
}
