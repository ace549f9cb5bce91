/** Reads a run of bytes in lengths of the caller's choice. */
export interface Cursor {
  /** The next `length` bytes; fewer only at the end. Memory is taken as bytes arrive, never on a length's word. */
  take(length: number): Promise<Buffer>;
  close(): Promise<void>;
}

export function cursorOf(bytes: AsyncIterable<Buffer>): Cursor {
  const pieces = bytes[Symbol.asyncIterator]();
  let held: Buffer = Buffer.alloc(0);
  return {
    async take(length) {
      const parts: Buffer[] = [];
      for (let missing = length; missing > 0; ) {
        if (held.length === 0) {
          const next = await pieces.next();
          if (next.done) break;
          held = next.value;
        }
        const part = held.subarray(0, missing);
        held = held.subarray(part.length);
        missing -= part.length;
        parts.push(part);
      }
      return parts.length === 1 ? parts[0] : Buffer.concat(parts);
    },
    async close() {
      await pieces.return?.();
    },
  };
}
