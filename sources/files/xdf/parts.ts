import { cursorOf } from "../cursor.js";
import type { ByteInput } from "../input.js";
import { FILE_LIMITS } from "../limits.js";

export const TAGS = { streamHeader: 2, samples: 3, clockOffset: 4 } as const;

/** What XDF 1.0 calls a chunk, of a kind that belongs to a stream. */
export interface Part {
  readonly tag: number;
  readonly streamId: number;
  /** Where it begins in the file. */
  readonly position: number;
  /** What follows the stream's id; less than it should be where the file is cut short. */
  readonly content: Buffer;
}

const MAGIC_BYTES = 4;
const TAG_BYTES = 2;
const ID_BYTES = 4;
/** The content of a boundary chunk, which writers put every few seconds so that a reader can go on after damage. */
const BOUNDARY = Buffer.from("43a546dccbf5410fb30ed5467383cbe4", "hex");

/** A count of 1, 4 or 8 bytes after a byte that says which; NaN if it is no such thing. */
export function countAt(bytes: Buffer, at: number): number {
  const width = bytes[at];
  if (at + 1 + width > bytes.length) return Number.NaN;
  if (width === 8) return Number(bytes.readBigUInt64LE(at + 1));
  return width === 1 || width === 4 ? bytes.readUIntLE(at + 1, width) : Number.NaN;
}

async function afterNextBoundary(input: ByteInput, from: number): Promise<number | undefined> {
  let position = from;
  let tail: Buffer = Buffer.alloc(0);
  for await (const piece of input.bytes(from)) {
    const bytes = Buffer.concat([tail, piece]);
    const at = bytes.indexOf(BOUNDARY);
    if (at >= 0) return position - tail.length + at + BOUNDARY.length;
    position += piece.length;
    tail = bytes.subarray(-BOUNDARY.length);
  }
  return undefined;
}

/** Gives parts until the file ends, or returns the position of one that is damaged. */
async function* partsFrom(input: ByteInput, from: number): AsyncGenerator<Part, number | undefined> {
  const cursor = cursorOf(input.bytes(from));
  try {
    for (let position = from; ; ) {
      const [width] = await cursor.take(1);
      if (width === undefined) return undefined;
      const length = countAt(Buffer.from([width, ...(await cursor.take(width))]), 0);
      if (!(length >= TAG_BYTES && length <= FILE_LIMITS.recordBytes)) return position;
      const bytes = await cursor.take(length);
      const tag = bytes.length >= TAG_BYTES + ID_BYTES ? bytes.readUInt16LE(0) : 0;
      // A wrong length swallows the chunks after it.
      if (tag !== 5 && bytes.includes(BOUNDARY)) return position;
      if (tag >= TAGS.streamHeader && tag <= TAGS.clockOffset) {
        yield { tag, streamId: bytes.readUInt32LE(TAG_BYTES), position, content: bytes.subarray(TAG_BYTES + ID_BYTES) };
      }
      if (bytes.length < length) return position;
      position += 1 + width + length;
    }
  } finally {
    await cursor.close();
  }
}

/** Every part of a file. After damage, reading goes on at the next boundary. */
export async function* partsOf(input: ByteInput, onDamage: (position: number) => void): AsyncGenerator<Part> {
  let position: number | undefined = MAGIC_BYTES;
  for (let breaks = 0; position !== undefined && breaks < FILE_LIMITS.xdfBreaks; breaks++) {
    const damage: number | undefined = yield* partsFrom(input, position);
    if (damage === undefined) return;
    onDamage(damage);
    position = await afterNextBoundary(input, damage);
  }
}
