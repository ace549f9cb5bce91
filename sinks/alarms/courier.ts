import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../src/model/errors.js";

const [FIRST_WAIT_MS, LONGEST_WAIT_MS] = [500, 10_000];
/** After this many refusals of the oldest message, later ones are tried too, so that it cannot bar their way. */
const REFUSALS_BEFORE_PASSING = 3;
/** How many messages may wait for one receiver. */
const MOST_WAITING = 10_000;

/** The receiver was reached, and did not take the message. */
export class Declined extends Error {}

/** Someone who is given messages. */
export interface Recipient {
  /** For logs and metrics. It holds no secret. */
  readonly name: string;
  /** Resolves once the message has been taken. */
  give(json: string, signal: AbortSignal): Promise<void>;
}

export interface CourierOptions<Message> {
  /** For one attempt. Default 10. */
  readonly timeoutSeconds?: number;
  onWarning?(message: string): void;
  /** The message has been taken, or has been given up to make room. */
  onSettled?(message: Message): void;
}

export interface DeliveryFigures {
  readonly waiting: number;
  readonly delivered: number;
  readonly failures: number;
  readonly dropped: number;
}

/** Delivers messages in order and at least once, trying again with backoff. */
export interface Courier<Message> {
  figures(): DeliveryFigures;
  /** Never waits. */
  post(message: Message): void;
  /** Goes on trying for at most `waitSeconds`, and gives the messages that are still undelivered. */
  close(waitSeconds: number): Promise<Message[]>;
}

export function createCourier<Message extends object>(
  recipient: Recipient,
  { timeoutSeconds = 10, onWarning, onSettled }: CourierOptions<Message> = {},
): Courier<Message> {
  /** Oldest first, with how often each has been declined. */
  const waiting = new Map<Message, number>();
  const counts = { delivered: 0, failures: 0, dropped: 0 };
  let [closed, failuresInRow] = [false, 0];
  let [running, step]: [Promise<void> | undefined, AbortController | undefined] = [undefined, undefined];

  function settle(message: Message): void {
    if (waiting.delete(message)) onSettled?.(message);
  }

  function onFailure(message: Message, error: unknown): void {
    const declined = waiting.get(message);
    if (error instanceof Declined && declined !== undefined) waiting.set(message, declined + 1);
    counts.failures++;
    failuresInRow++;
    // The 1st, 2nd, 4th… failure is told, so that a long outage does not fill the log.
    if (Number.isInteger(Math.log2(failuresInRow)))
      onWarning?.(`cannot deliver to ${recipient.name}: ${messageOf(error)}. Trying again; ${waiting.size} waiting.`);
  }

  async function attempt(message: Message): Promise<boolean> {
    const stop = new AbortController();
    step = stop;
    const timer = setTimeout(
      () => stop.abort(new Error(`no answer within ${timeoutSeconds} s`)),
      1000 * timeoutSeconds,
    );
    try {
      await recipient.give(JSON.stringify(message), stop.signal);
      counts.delivered++;
      settle(message);
      return true;
    } catch (error) {
      if (!closed) onFailure(message, stop.signal.aborted ? stop.signal.reason : error);
      return false;
    } finally {
      clearTimeout(timer);
    }
  }

  async function passOver(oldest: Message): Promise<void> {
    const later = [...waiting].filter(([message]) => message !== oldest).sort((a, b) => a[1] - b[1]);
    for (const [message] of later) if (closed || !(await attempt(message))) return;
  }

  async function run(): Promise<void> {
    for (let [oldest] = waiting.keys(); oldest && !closed; [oldest] = waiting.keys()) {
      if (await attempt(oldest)) {
        failuresInRow = 0;
        continue;
      }
      if ((waiting.get(oldest) ?? 0) >= REFUSALS_BEFORE_PASSING) await passOver(oldest);
      if (closed) break;
      step = new AbortController();
      const waitMs = Math.min(LONGEST_WAIT_MS, FIRST_WAIT_MS * 2 ** (failuresInRow - 1));
      await sleep(waitMs, undefined, { signal: step.signal }).catch(() => {});
    }
    running = undefined;
  }

  return {
    figures: () => ({ ...counts, waiting: waiting.size }),
    post(message) {
      waiting.set(message, 0);
      if (waiting.size > MOST_WAITING) {
        const [oldest] = waiting.keys();
        settle(oldest);
        if (counts.dropped++ % 1000 === 0)
          onWarning?.(`over ${MOST_WAITING} messages wait for ${recipient.name}, so the oldest are dropped.`);
      }
      if (!closed) running ??= run();
    },
    async close(waitSeconds) {
      const giveUp = (): void => {
        closed = true;
        step?.abort();
      };
      const timer = setTimeout(giveUp, Math.min(2 ** 31 - 1, 1000 * waitSeconds));
      await running;
      clearTimeout(timer);
      closed = true;
      return [...waiting.keys()];
    },
  };
}
