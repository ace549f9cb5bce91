import { messageOf, PhasewatchError } from "../../src/model/errors.js";
import { shownUrl } from "../../src/protocol/address.js";
import { decodeFrame, type Encoding, encodeFrame } from "../../src/protocol/frames.js";
import type { Hello, ServerMessage } from "../../src/protocol/messages.js";
import { backoffMs, lastingRefusal } from "../../src/protocol/redial.js";

/** A server acknowledges every second, so a connection that is silent for this long is dead. */
const SILENCE_MS = 10_000;
const UNSENT_BYTES = 4 * 2 ** 20;

export interface LinkOptions {
  readonly url: URL;
  readonly encoding: Encoding;
  readonly retrySeconds: number;
  readonly firstRetrySeconds: number;
  hello(): Hello;
  onMessage(message: Exclude<ServerMessage, { type: "error" }>): void;
  onWarning(message: string): void;
  /** The link is closed and will not dial again. */
  onFailure(error: Error): void;
}

/** A connection to a server's `/ingest` that dials again, and says hello again, whenever it is cut. */
export interface Link {
  /** Whether the server has said `ready`, and the socket is not full. */
  readonly writable: boolean;
  send(message: object): void;
  close(): void;
}

type Socket = WebSocket & { terminate?(): void };

/** In Node it is `ws`, which tells why a connection was refused. Its name is a variable so that bundlers leave it out. */
async function socketClass(name = "ws"): Promise<new (url: string) => Socket> {
  if (!globalThis.process?.versions?.node) return WebSocket;
  return (await import(/* @vite-ignore */ /* webpackIgnore: true */ name)).default;
}

function messageIn(data: string | ArrayBuffer): ServerMessage {
  const text = typeof data === "string";
  return decodeFrame(
    text ? new TextEncoder().encode(data) : new Uint8Array(data),
    text ? "json" : "msgpack",
  ) as ServerMessage;
}

export function openLink(options: LinkOptions): Link {
  const { url, hello, encoding } = options;
  let socket: Socket | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let [ready, closed, failures] = [false, false, 0];
  let giveUpMs = performance.now() + 1000 * options.firstRetrySeconds;

  function hangUp(): void {
    clearTimeout(timer);
    ready = false;
    if (!socket) return;
    Object.assign(socket, { onopen: null, onmessage: null, onclose: null, onerror() {} });
    socket.close();
    // A dead peer never answers the closing frame, and waiting for it would keep the process alive.
    socket.terminate?.();
    socket = undefined;
  }

  function close(): void {
    closed = true;
    hangUp();
  }

  function fail(message: string): void {
    close();
    options.onFailure(new PhasewatchError(message));
  }

  function retry(cause: string): void {
    if (ready) {
      giveUpMs = performance.now() + 1000 * options.retrySeconds;
      options.onWarning(`The connection to ${shownUrl(url)} is lost (${cause}). Trying again.`);
    }
    hangUp();
    const leftMs = giveUpMs - performance.now();
    if (leftMs <= 0) fail(`Cannot reach ${shownUrl(url)} (${cause}). Check that phasewatch serve is running there.`);
    else timer = setTimeout(dial, Math.min(leftMs, backoffMs(failures++)));
  }

  function expectWord(): void {
    clearTimeout(timer);
    timer = setTimeout(() => retry("it does not answer"), SILENCE_MS);
  }

  function onMessage(message: ServerMessage): void {
    expectWord();
    if (message.type === "ready") ready = true;
    if (message.type === "ack") failures = 0;
    if (message.type !== "error") options.onMessage(message);
    else if (message.retry) retry(message.message);
    else fail(`${shownUrl(url)} refused the stream: ${message.message}`);
  }

  function onError(cause = "the connection failed"): void {
    const refusal = lastingRefusal(cause);
    if (refusal) fail(`${shownUrl(url)} refused the connection: ${refusal}.`);
    else retry(cause);
  }

  function connect(Class: new (url: string) => Socket): void {
    if (closed) return;
    socket = new Class(url.href);
    socket.binaryType = "arraybuffer";
    socket.onopen = () => send(hello());
    socket.onclose = () => retry("it was closed");
    socket.onerror = (event) => onError((event as ErrorEvent).message || undefined);
    socket.onmessage = ({ data }) => {
      try {
        onMessage(messageIn(data));
      } catch (error) {
        fail(`${shownUrl(url)} does not speak the ingest protocol: ${messageOf(error)}`);
      }
    };
    expectWord();
  }

  function dial(): void {
    socketClass()
      .then(connect)
      .catch((error: unknown) => fail(`Cannot connect to ${shownUrl(url)}: ${messageOf(error)}`));
  }

  function send(message: object): void {
    socket?.send(encodeFrame(message, encoding) as string | Uint8Array<ArrayBuffer>);
  }

  dial();
  return {
    get writable() {
      return ready && socket !== undefined && socket.bufferedAmount < UNSENT_BYTES;
    },
    send,
    close,
  };
}
