import { defer, type MonoTypeOperatorFunction, map } from "rxjs";
import type { ChannelInfo, Chunk, StreamInfo } from "../src/model/chunk.js";
import { expecting } from "./expecting.js";

/** New channels for a stream, and how a chunk's samples become theirs. */
export interface Derivation {
  readonly channels: readonly ChannelInfo[];
  samples(chunk: Chunk): Pick<Chunk, "index" | "data">;
}

/** Changes the channels of every stream. Each input stream gives one output stream, with the same source and gauge. */
export function deriveStream(
  operator: string,
  plan: (stream: StreamInfo) => Derivation,
): MonoTypeOperatorFunction<Chunk> {
  return (chunks) =>
    defer(() => {
      const plans = new WeakMap<StreamInfo, Derivation & { stream: StreamInfo }>();
      return chunks.pipe(
        expecting(operator, "chunk"),
        map((chunk) => {
          let derived = plans.get(chunk.stream);
          if (!derived) {
            const derivation = plan(chunk.stream);
            derived = { ...derivation, stream: { ...chunk.stream, channels: derivation.channels } };
            plans.set(chunk.stream, derived);
          }
          return { ...chunk, stream: derived.stream, ...derived.samples(chunk) };
        }),
      );
    });
}
