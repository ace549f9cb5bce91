import { totalmem } from "node:os";
import { getHeapStatistics } from "node:v8";
import type { StreamInfo } from "../../src/model/chunk.js";
import { InputError } from "../../src/model/errors.js";
import { createTransit, type Transit } from "../../src/protocol/transit.js";
import type { WindowPlan } from "../../src/signal/windows/plan.js";

const MIB = 2 ** 20;
/** Of the budget: for frames on their way, which may take twice their share, and for long queues of windows. */
const [TRANSIT_SHARE, QUEUE_SHARE] = [1 / 8, 1 / 8];
/** A channel's baselines, indicators and traces; and what a queued window takes beside its samples. */
const [CHANNEL_BYTES, WINDOW_BYTES] = [48 * 1024, 4096];
/** A long queue holds this many windows or samples, whichever is less. A short one holds two windows a channel. */
const [LONG_WINDOWS, LONG_SAMPLES, FEWEST_WINDOWS] = [512, 2 ** 21, 16];

export interface Allowance {
  /** How many windows may wait before the oldest are overloaded. */
  readonly queueWindows: number;
  release(): void;
}

/** The memory of all streams together. Workers and the dashboard's history have bounds of their own. */
export interface Budget {
  readonly bytes: number;
  readonly reservedBytes: number;
  readonly transit: Transit;
  /** Throws if there is no room. `decimation` is the factor by which windows shrink before they are queued. */
  reserve(stream: StreamInfo, plan: WindowPlan, decimation: number): Allowance;
}

/** Half of the machine's memory, of the container's, or of what Node may use, whichever is least. */
function usualBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory?.() || Infinity, getHeapStatistics().heap_size_limit) / 2;
}

export function createBudget(bytes = usualBytes()): Budget {
  const forStreams = bytes * (1 - 2 * TRANSIT_SHARE - QUEUE_SHARE);
  const used = { streams: 0, queues: 0 };
  const inWords = (amount: number): string => `${Math.ceil(amount / MIB)} MB`;
  return {
    bytes,
    get reservedBytes() {
      return used.streams + used.queues;
    },
    transit: createTransit(bytes * TRANSIT_SHARE),
    reserve({ source, channels }, { length, slack }, decimation) {
      const windowBytes = (16 * (length + slack)) / decimation + WINDOW_BYTES;
      const short = Math.max(FEWEST_WINDOWS, 2 * channels.length);
      const long = Math.max(short, Math.min(LONG_WINDOWS, Math.ceil((LONG_SAMPLES * decimation) / length)));
      const needed = channels.length * (12 * (length + slack) + CHANNEL_BYTES) + short * windowBytes;
      if (used.streams + needed > forStreams) {
        throw new InputError(
          `The server has no memory for ${source}: it needs ${inWords(needed)}, and the budget has ${inWords(forStreams - used.streams)} left. End a stream, send fewer channels or a lower rate, or raise --memory.`,
        );
      }
      const isLong = used.queues + (long - short) * windowBytes <= bytes * QUEUE_SHARE;
      const queued = isLong ? (long - short) * windowBytes : 0;
      used.streams += needed;
      used.queues += queued;
      return {
        queueWindows: isLong ? long : short,
        release() {
          used.streams -= needed;
          used.queues -= queued;
        },
      };
    },
  };
}
