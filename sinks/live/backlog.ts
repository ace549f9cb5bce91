import { endOf, type Samples } from "../../src/protocol/messages.js";

/** What an array costs beside its samples, counted in samples. It matters when they come one at a time. */
const ARRAY_COST = 16;

/** The frames that the server has not acknowledged, in order. */
export interface Backlog {
  readonly empty: boolean;
  /** The first frame that has not been sent on the present connection. */
  readonly unsent: Samples | undefined;
  /** Returns whether the oldest frames had to go to make room. */
  add(frame: Samples): boolean;
  markSent(): void;
  /** Forgets the frames that end at or before `next`. */
  acknowledge(next: number): void;
  /** Takes every frame as unsent again. */
  rewind(): void;
}

const costOf = ({ data }: Samples): number => data.length * (data[0].length + ARRAY_COST);

export function createBacklog(mostSamples: number): Backlog {
  // Keyed by a running number, because taking from the front of a long array is slow.
  const frames = new Map<number, Samples>();
  let [oldest, nextToSend, cost] = [0, 0, 0];

  function dropWhile(goes: (frame: Samples) => boolean): boolean {
    const before = oldest;
    for (let frame = frames.get(oldest); frame && goes(frame); frame = frames.get(oldest)) {
      cost -= costOf(frame);
      frames.delete(oldest++);
    }
    nextToSend = Math.max(nextToSend, oldest);
    return oldest > before;
  }

  return {
    get empty() {
      return frames.size === 0;
    },
    get unsent() {
      return frames.get(nextToSend);
    },
    add(frame) {
      frames.set(oldest + frames.size, frame);
      cost += costOf(frame);
      return dropWhile(() => cost > mostSamples && frames.size > 1);
    },
    markSent() {
      nextToSend++;
    },
    acknowledge(next) {
      dropWhile((frame) => endOf(frame) <= next);
    },
    rewind() {
      nextToSend = oldest;
    },
  };
}
