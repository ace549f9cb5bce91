import type { SampleWidth } from "./sample-bytes.js";

/** The first entry of a recording's header. docs/live.md describes the format. */
export const RECORDING_FORMAT = "phasewatch-recording";
export const RECORDING_VERSION = 1;

/**
 * A record is the MessagePack array `[index, width, bytes]`, always with a float 64 and a bin 32.
 * So what precedes the samples has one length, and a reader knows a record's size before it takes it.
 */
export const PREFIX_BYTES = 16;
const [ARRAY_OF_3, FLOAT_64, BIN_32] = [0x93, 0xcb, 0xc6];

export interface RecordPrefix {
  readonly index: number;
  readonly width: SampleWidth;
  readonly byteLength: number;
}

export function encodePrefix({ index, width, byteLength }: RecordPrefix): Buffer {
  const prefix = Buffer.alloc(PREFIX_BYTES);
  prefix.set([ARRAY_OF_3, FLOAT_64]);
  prefix.writeDoubleBE(index, 2);
  prefix.set([width, BIN_32], 10);
  prefix.writeUInt32BE(byteLength, 12);
  return prefix;
}

/** Undefined if the bytes do not begin a record. */
export function decodePrefix(prefix: Buffer): RecordPrefix | undefined {
  const width = prefix[10];
  if (prefix[0] !== ARRAY_OF_3 || prefix[1] !== FLOAT_64 || prefix[11] !== BIN_32) return undefined;
  if (width !== 4 && width !== 8) return undefined;
  return { index: prefix.readDoubleBE(2), width, byteLength: prefix.readUInt32BE(12) };
}
