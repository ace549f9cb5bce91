import { HEARTBEAT_MS, type PageMessage, type ServerMessage } from "../messages.js";

const FIRST_RETRY_MS = 250;
const LONGEST_RETRY_MS = 3000;
const LONGEST_SILENCE_MS = 4 * HEARTBEAT_MS;

export type Send = (message: PageMessage) => void;

export const token = new URLSearchParams(location.search).get("token");

/** The address of one of the server's sockets. It is relative to the page, which may lie behind a proxy. */
export function socketUrl(path: string): URL {
  return new URL(path, location.href.replace(/^http/, "ws"));
}

/** Connects to the server, and again whenever the connection closes or falls silent. */
export function connect(onMessage: (message: ServerMessage) => void, onLost: () => void): Send {
  const url = socketUrl("dashboard");
  if (token !== null) url.searchParams.set("token", token);
  let socket: WebSocket;
  let retryMs = FIRST_RETRY_MS;
  let silence: number | undefined;

  function retry(): void {
    clearTimeout(silence);
    socket.onclose = null;
    socket.onmessage = null;
    socket.close();
    onLost();
    setTimeout(open, retryMs);
    retryMs = Math.min(LONGEST_RETRY_MS, 2 * retryMs);
  }

  function awaitMessage(): void {
    clearTimeout(silence);
    silence = window.setTimeout(retry, LONGEST_SILENCE_MS);
  }

  function open(): void {
    socket = new WebSocket(url);
    socket.onclose = retry;
    socket.onmessage = ({ data }) => {
      retryMs = FIRST_RETRY_MS;
      awaitMessage();
      onMessage(JSON.parse(data));
    };
    awaitMessage();
  }

  open();
  return (message) => {
    if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(message));
  };
}
