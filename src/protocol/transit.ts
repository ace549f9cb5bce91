import { LIVE_LIMITS } from "./limits.js";

/** One connection's or stream's part of the bytes in transit. */
export interface Holding {
  /** Whether all holdings together are over their budget, and this one is among those to blame. */
  readonly excessive: boolean;
  set(bytes: number): void;
}

/** One budget for the frames that are still arriving, and for the samples that wait to be cut or written. */
export interface Transit {
  hold(): Holding;
}

/** Small holdings are never blamed, so the total may come to about twice `budgetBytes`. */
export function createTransit(budgetBytes = Infinity): Transit {
  const smallBytes = budgetBytes / (2 * LIVE_LIMITS.connections);
  let total = 0;
  return {
    hold() {
      let held = 0;
      return {
        get excessive() {
          return total > budgetBytes && held > smallBytes;
        },
        set(bytes) {
          total += bytes - held;
          held = bytes;
        },
      };
    },
  };
}
