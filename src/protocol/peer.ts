import type { Duplex } from "node:stream";
import { WebSocket } from "ws";
import { type Encoding, encodeFrame } from "./frames.js";
import { LIVE_LIMITS } from "./limits.js";
import type { ServerMessage } from "./messages.js";
import type { Holding } from "./transit.js";

const PING_SECONDS = 5;
/** How long a peer has to answer a closing frame. */
const CLOSE_MS = 2000;
/** One read may bring this much, in many small frames. */
const SOCKET_READ_BYTES = 65_536;

/** Close codes of RFC 6455. */
const [POLICY_VIOLATION, TRY_AGAIN_LATER] = [1008, 1013];
const FRAME_FAULTS = new Map([
  [1002, "The frame breaks the WebSocket protocol."],
  [1007, "A text frame must be valid UTF-8."],
  [1009, `The frame is above the limit of ${LIVE_LIMITS.frameBytes} bytes. Send fewer samples at a time.`],
]);

export const SOCKET_OPTIONS = { maxPayload: LIVE_LIMITS.frameBytes, perMessageDeflate: false } as const;

/** A WebSocket that speaks in messages, and says why before it closes. */
export class Peer extends WebSocket {
  encoding: Encoding = "json";

  tell(message: ServerMessage): void {
    if (this.readyState === this.OPEN) this.send(encodeFrame(message, this.encoding));
  }

  /** Sends an error and closes. Emits `refused` with the message and `retry`. */
  refuse(
    message: string,
    { retry = false, code = retry ? TRY_AGAIN_LATER : POLICY_VIOLATION }: { retry?: boolean; code?: number } = {},
  ): void {
    if (this.readyState !== this.OPEN) return;
    this.tell({ type: "error", message, ...(retry && { retry }) });
    this.#close(code);
    this.emit("refused", message, retry);
  }

  /** `ws` calls this with a code alone when it meets a bad frame, before it tells anyone. */
  override close(code?: number, reason?: string | Buffer): void {
    const fault = reason === undefined && code !== undefined && FRAME_FAULTS.get(code);
    if (fault && this.readyState === this.OPEN) this.refuse(fault, { code });
    else this.#close(code, reason);
  }

  #close(code?: number, reason?: string | Buffer): void {
    this.resume();
    super.close(code, reason);
    setTimeout(() => this.terminate(), CLOSE_MS).unref();
  }

  /** Counts the frame that is arriving on `socket`, and refuses a large one for which there is no room. */
  limitArrivals(socket: Duplex, holding: Holding): void {
    let bytes = 0;
    const count = (arrived: number): void => {
      bytes = arrived;
      holding.set(bytes);
    };
    socket.prependListener("data", ({ length }: Buffer) => {
      count(bytes + length);
      if (!holding.excessive || bytes <= 2 * SOCKET_READ_BYTES) return;
      this.refuse("The server's memory budget has no room for so large a frame now. Send smaller ones.", {
        retry: true,
      });
      // The rest of the frame must not be read while the connection closes.
      socket.pause();
    });
    this.on("message", () => count(0)).once("close", () => count(0));
  }

  /** Drops the peer once it is silent. Pings are counted, not seconds, so that a stall on this side drops nobody. */
  keepAlive(): void {
    let unanswered = 0;
    const heard = (): void => {
      unanswered = 0;
    };
    const timer = setInterval(() => {
      if (this.isPaused) heard();
      if (++unanswered * PING_SECONDS <= LIVE_LIMITS.silentSeconds) this.ping();
      else this.refuse(`No frame and no answer to a ping came for ${LIVE_LIMITS.silentSeconds} s.`, { retry: true });
    }, PING_SECONDS * 1000);
    this.on("pong", heard).on("message", heard);
    // Each ping is answered, so pings from a peer that reads nothing would fill the memory.
    this.on("ping", () => this.bufferedAmount > 2 * LIVE_LIMITS.unreadBytes && this.terminate());
    this.once("close", () => clearInterval(timer));
  }
}
