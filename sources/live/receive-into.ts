import { lastValueFrom, type Subscriber, tap } from "rxjs";
import type { Chunk, StreamInfo } from "../../src/model/chunk.js";
import type { Receive } from "./receiver.js";

export interface ReceiveOptions {
  /** How long a stream without a connection waits for its sender before it ends. Default 60. */
  readonly resumeSeconds?: number;
  /** Sees each new stream. Throwing refuses it, and the sender is told the error's message. */
  onStream?(stream: StreamInfo): void;
  /** Told of connections that are refused or lost. */
  onWarning?(message: string): void;
}

/** Passes every stream's chunks on to one subscriber. A stream is finished once the pipeline has taken its last. */
export function receiveInto(subscriber: Subscriber<Chunk>, { onStream }: ReceiveOptions): Receive {
  return (stream, chunks) => {
    onStream?.(stream);
    const passed = chunks.pipe(tap((chunk) => subscriber.next(chunk)));
    return { finished: lastValueFrom(passed, { defaultValue: undefined }).then(() => stream.gauge?.ready()) };
  };
}
