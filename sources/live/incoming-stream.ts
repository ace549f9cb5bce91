import { type Observable, Subject } from "rxjs";
import { type Chunk, chunkAt, type StreamInfo } from "../../src/model/chunk.js";
import { InputError } from "../../src/model/errors.js";
import { createGauge } from "../../src/model/gauge.js";
import { LIVE_LIMITS } from "../../src/protocol/limits.js";
import { endOf, type Samples, type StreamHeader, sliceOf } from "../../src/protocol/messages.js";
import { channelsOf } from "../../src/protocol/stream-header.js";
import { createInbox, type Inbox } from "./inbox.js";

/** Where a stream's samples are kept before they are acknowledged. */
export interface Store {
  /** The index up to which samples need no more waiting for. */
  readonly settled: number;
  /** Whether so much is unwritten that the sender must wait. */
  readonly crowded: boolean;
  /** Why samples are no longer kept. */
  readonly fault: string | undefined;
  /** Resolves once all samples so far are settled. */
  flush(): Promise<void>;
}

/** Whoever takes a stream. */
export interface Receiver {
  /** Resolves once the stream's last reading is out. */
  readonly finished: Promise<void>;
  /** A stream that begins late does so at a multiple of this, which keeps its windows where they would have been. */
  readonly hopSamples?: number;
  readonly store?: Store;
  /** Sees new samples as they arrive, before they wait for the pipeline. */
  onArrival?(chunk: Chunk): void;
  /** Told when a sender has connected or has been lost. */
  onSender?(connected: boolean): void;
}

/** Subscribes to the chunks at once, or throws to refuse the stream. */
export type Receive = (stream: StreamInfo, chunks: Observable<Chunk>) => Receiver;

/** A stream's samples, whichever connections bring them. */
export interface IncomingStream {
  readonly receiver: Receiver;
  /** The index of the next sample wanted. */
  readonly next: number;
  readonly acknowledged: number;
  /** Whether the socket must wait. */
  readonly crowded: boolean;
  readonly ending: boolean;
  /** Ignores duplicates. Throws on a jump above the limit. */
  push(samples: Samples): void;
  /** Lets the pipeline finish what has arrived. */
  end(): void;
}

function checkJump(from: number, to: number, samplingRate: number, mostSeconds: number): void {
  if (to - from <= mostSeconds * samplingRate) return;
  throw new InputError(
    `samples: the index jumps from ${from} to ${to}, above the limit of ${mostSeconds} s. Count samples, not time, or begin a new stream.`,
  );
}

/** `onProgress` is called when `acknowledged` or `crowded` may have changed. */
export function incomingStream(header: StreamHeader, receive: Receive, onProgress: () => void): IncomingStream {
  const { samplingRate } = header;
  const gauge = createGauge();
  const stream: StreamInfo = { source: header.stream, channels: channelsOf(header), live: true, gauge };
  const none = stream.channels.map(() => new Float64Array(0));
  const chunks = new Subject<Chunk>();
  const receiver = receive(stream, chunks);
  const { store, hopSamples = 1 } = receiver;
  let inbox: Inbox | undefined;
  let next = 0;
  let state: "open" | "ending" | "ended" = "open";
  let awaitedFlush: Promise<void> | undefined;

  function progress(): void {
    if (state === "ending" && (inbox?.empty ?? true)) {
      state = "ended";
      if (inbox) chunks.next({ ...chunkAt(stream, next, none), last: true });
      chunks.complete();
    }
    onProgress();
  }

  /** A first sample further on than a gap may be long is no gap: the stream went on without this server. */
  function begin(index: number): Inbox {
    const late = index > LIVE_LIMITS.jumpSeconds * samplingRate;
    const origin = late ? index - (index % hopSamples) : 0;
    chunks.next(chunkAt(stream, origin, none));
    const feed = (piece: Samples): void => chunks.next(chunkAt(stream, piece.index, piece.data));
    return createInbox({ samplingRate, channelCount: none.length, origin, gauge, feed, onProgress: progress });
  }

  receiver.finished.catch(() => {
    state = "ended";
    inbox?.clear();
  });

  return {
    receiver,
    get next() {
      return next;
    },
    get acknowledged() {
      return Math.min(state === "open" ? (inbox?.released ?? 0) : next, store?.settled ?? Infinity);
    },
    get crowded() {
      return Boolean(inbox?.crowded || store?.crowded);
    },
    get ending() {
      return state !== "open";
    },
    push(samples) {
      if (endOf(samples) <= next) return;
      if (state !== "open") throw new InputError("samples: the stream has ended. Connect again to begin a new one.");
      checkJump(next, samples.index, samplingRate, inbox ? LIVE_LIMITS.jumpSeconds : LIVE_LIMITS.firstSampleSeconds);
      const fresh = samples.index < next ? sliceOf(samples, next, Infinity) : samples;
      next = endOf(fresh);
      inbox ??= begin(fresh.index);
      receiver.onArrival?.(chunkAt(stream, fresh.index, fresh.data));
      inbox.add(fresh);
      const flush = store?.flush();
      if (flush !== awaitedFlush) void flush?.then(onProgress);
      awaitedFlush = flush;
    },
    end() {
      if (state === "open") state = "ending";
      progress();
    },
  };
}
