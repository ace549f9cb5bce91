import type { Output, Run } from "../../src/model/output.js";
import { type Encoding, encodeFrame } from "../../src/protocol/frames.js";
import { LIVE_LIMITS } from "../../src/protocol/limits.js";
import type { Peer } from "../../src/protocol/peer.js";

/** The connections to `/readings`. */
export interface Subscribers {
  readonly count: number;
  accept(peer: Peer, url: URL): void;
  /** Never waits. A `run` line is kept for those who ask for it when they connect. */
  publish(output: Output): void;
}

export function createSubscribers(): Subscribers {
  const peers = new Map<Peer, { readonly stream: string | null; readonly wantsRun: boolean }>();
  let run: Run | undefined;

  function send(peer: Peer, frame: string | Uint8Array): void {
    const { unreadBytes } = LIVE_LIMITS;
    if (peer.bufferedAmount <= unreadBytes) peer.send(frame);
    else peer.refuse(`This subscriber is dropped: over ${unreadBytes} bytes of readings wait for it.`, { retry: true });
  }

  return {
    get count() {
      return peers.size;
    },
    accept(peer, { searchParams }) {
      const encoding = searchParams.get("encoding") ?? "json";
      if (encoding !== "json" && encoding !== "msgpack") return peer.refuse("encoding must be json or msgpack.");
      const wantsRun = searchParams.has("run");
      const leave = (): boolean => peers.delete(peer);
      peer.encoding = encoding;
      peers.set(peer.once("refused", leave).once("close", leave), { stream: searchParams.get("stream"), wantsRun });
      if (run && wantsRun) send(peer, encodeFrame(run, encoding));
    },
    publish(output) {
      if (output.type === "summary") return;
      if (output.type === "run") run = output;
      const frames: Partial<Record<Encoding, string | Uint8Array>> = {};
      for (const [peer, { stream, wantsRun }] of peers) {
        if (output.type === "run" ? !wantsRun : stream && stream !== output.source) continue;
        const frame = frames[peer.encoding] ?? encodeFrame(output, peer.encoding);
        frames[peer.encoding] = frame;
        send(peer, frame);
      }
    },
  };
}
