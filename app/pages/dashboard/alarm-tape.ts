import type { Chunk, StreamInfo } from "../../../src/model/chunk.js";
import { AFTER_SECONDS, BEFORE_SECONDS, type Excerpt } from "../common/excerpt.js";
import { tapeOf } from "../common/tape.js";
import type { Shelf } from "./fair-store.js";

const BLOCK_OVERHEAD_BYTES = 300;

/** The samples around a stream's alarms, and the recent ones that the next alarm may need. */
export interface AlarmTape {
  add(chunk: Chunk): void;
  /** Says that no alarm can come any more for a time before this. */
  passed(time: number): void;
  keepAround(time: number): void;
  /** `growing`: samples are still to come. */
  around(time: number, group: number): { excerpt?: Excerpt; growing: boolean };
}

type BlockShelf = Shelf<number, Float32Array>;

export function alarmTape(info: StreamInfo, recent: BlockShelf, kept: BlockShelf): AlarmTape {
  const put = (shelf: BlockShelf, number: number, block: Float32Array): void =>
    shelf.put(number, block, block.byteLength + BLOCK_OVERHEAD_BYTES);
  let lastKept = -1;
  const tape = tapeOf(info, {
    get: (number) => recent.get(number) ?? kept.get(number),
    set: (number, block) => put(number <= lastKept ? kept : recent, number, block),
  });

  return {
    add: tape.add,
    passed(time) {
      const oldest = tape.blockAt(time - BEFORE_SECONDS);
      recent.deleteWhile((_, number) => number < oldest);
    },
    keepAround(time) {
      const last = tape.blockAt(time + AFTER_SECONDS);
      for (let number = tape.blockAt(time - BEFORE_SECONDS); number <= last; number++) {
        const block = recent.get(number);
        recent.delete(number);
        if (block) put(kept, number, block);
      }
      lastKept = Math.max(lastKept, last);
    },
    around: (time, group) => ({
      excerpt: tape.excerpt(time - BEFORE_SECONDS, time + AFTER_SECONDS, group),
      growing: tape.now < time + AFTER_SECONDS,
    }),
  };
}
