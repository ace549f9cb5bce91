import { messageOf } from "../../src/model/errors.js";
import type { Hello, Samples } from "../../src/protocol/messages.js";
import type { Peer } from "../../src/protocol/peer.js";
import type { Holding } from "../../src/protocol/transit.js";
import { incomingStream } from "./incoming-stream.js";
import type { Ending, Receive, Receiver } from "./receiver.js";

/** Twice as often as the protocol promises, which leaves room for a busy moment. */
const ACK_MS = 500;
/** A sender that never reads its acknowledgements gets no more than this. */
const UNREAD_ACK_BYTES = 65_536;

/** A stream with its present connection, if it has one. */
export interface Session {
  readonly hello: Hello;
  readonly peer: Peer | undefined;
  readonly receiver: Receiver;
  readonly ending: boolean;
  /** Resolves, never rejects, once the last reading is out and the sender has been told. */
  readonly closed: Promise<void>;
  /** Makes `peer` the stream's connection, and tells it where to go on unless it has been `greeted` already. */
  connect(peer: Peer, greeted?: boolean): Promise<void>;
  /** Waits for a sender, as after a lost connection. The present one, if any, is let go without a word. */
  disconnect(): void;
  push(samples: Samples): void;
  /** The sender, if it is still connected, gets `done` after the last reading. */
  end(why: Ending): void;
  /** Ends the stream without its sender's word, which is told to come back later. */
  interrupt(reason: string): Promise<void>;
}

/** A stream that loses its connection waits `resumeSeconds` for another, and then ends. */
export function openSession(hello: Hello, receive: Receive, holding: Holding, resumeSeconds: number): Session {
  const stream = incomingStream(hello, receive, holding, onProgress);
  const { receiver } = stream;
  let peer: Peer | undefined;
  /** What the peer was last told; undefined until it has had its `ready`. */
  let told: number | undefined;
  let lapse: NodeJS.Timeout | undefined;
  const ticker = setInterval(acknowledge, ACK_MS);

  function acknowledge(): void {
    if (!peer || told === undefined || peer.bufferedAmount > UNREAD_ACK_BYTES) return;
    told = Math.max(told, stream.acknowledged);
    peer.tell({ type: "ack", next: told, warning: receiver.store?.fault });
  }

  function onProgress(): void {
    if (told === undefined) return;
    if (stream.acknowledged > told) acknowledge();
    if (!stream.crowded && peer?.isPaused) peer.resume();
  }

  function disconnect(): void {
    peer = undefined;
    if (stream.ending) return;
    receiver.onSender?.(false);
    lapse = setTimeout(() => stream.end("lapsed"), 1000 * resumeSeconds);
  }

  function sayDone(): void {
    acknowledge();
    peer?.tell({ type: "done" });
    peer?.close(1000);
  }

  return {
    hello,
    receiver,
    disconnect,
    get peer() {
      return peer;
    },
    get ending() {
      return stream.ending;
    },
    closed: receiver.finished
      .then(sayDone, (error: unknown) => peer?.refuse(messageOf(error)))
      .finally(() => {
        clearInterval(ticker);
        clearTimeout(lapse);
      }),
    async connect(newcomer, greeted = false) {
      const former = peer;
      [peer, told] = [newcomer, undefined];
      clearTimeout(lapse);
      former?.refuse("Another connection has taken over this stream.");
      newcomer.once("close", () => newcomer === peer && disconnect());
      receiver.onSender?.(true);
      // A sender forgets what lies before `next`, so that must be on disk as if it had been acknowledged.
      await receiver.store?.flush();
      if (peer !== newcomer) return;
      told = stream.next;
      if (!greeted) newcomer.tell({ type: "ready", next: told });
    },
    push(samples) {
      stream.push(samples);
      if (stream.crowded) peer?.pause();
    },
    end: stream.end,
    async interrupt(reason) {
      if (stream.ending) return;
      const sender = peer;
      peer = undefined;
      stream.end("stopped");
      await receiver.store?.flush();
      if (told !== undefined) sender?.tell({ type: "ack", next: stream.next, warning: receiver.store?.fault });
      sender?.refuse(reason, { retry: true });
    },
  };
}
