import type { IncomingMessage, ServerResponse } from "node:http";
import type { WebSocket } from "ws";
import type { Alarm } from "../../model/alarm.js";
import type { Chunk } from "../../model/chunk.js";
import type { Ensemble } from "../../model/ensemble.js";
import type { Reading } from "../../model/reading.js";
import type { Profile } from "../../profiles/profile.js";

/** The server's side of the dashboard. The server tells it of every stream, and hands it the page's requests. */
export interface Dashboard {
  onChunk(chunk: Chunk): void;
  onEnsemble(ensemble: Ensemble): void;
  onEvent(event: Reading | Alarm): void;
  /** Call it after the stream's last reading. */
  onStreamEnd(name: string): void;
  /** Whether the request was for the dashboard, and has been answered. */
  handleRequest(request: IncomingMessage, response: ServerResponse, url: URL): boolean;
  /** Takes a connection to `/dashboard`. */
  handleSocket(socket: WebSocket): void;
  close(): void;
}

export function createDashboard(_options: { readonly profile: Profile }): Dashboard {
  const ignore = (): void => {};
  return {
    onChunk: ignore,
    onEnsemble: ignore,
    onEvent: ignore,
    onStreamEnd: ignore,
    handleRequest: () => false,
    handleSocket: (socket) => socket.close(),
    close: ignore,
  };
}
