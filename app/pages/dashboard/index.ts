import type { IncomingMessage, ServerResponse } from "node:http";
import type { WebSocket } from "ws";
import type { Alarm } from "../../../src/model/alarm.js";
import type { Chunk } from "../../../src/model/chunk.js";
import type { Ensemble } from "../../../src/model/ensemble.js";
import type { Reading } from "../../../src/model/reading.js";
import { counted } from "../../../src/model/text.js";
import type { Profile } from "../../../src/profiles/profile.js";
import { type History, historyKeeper } from "./history.js";
import type { ServerMessage } from "./messages.js";
import { dashboardPage } from "./page.js";
import { type Streams, serveViewer } from "./viewer.js";

/** Streams that have ended stay on the page until this many later ones have. */
const KEPT_ENDED_STREAMS = 8;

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

function analysisOf({ name, window, surrogates: { count } }: Profile): string {
  const length = typeof window === "number" ? `${window} samples` : window.replace("s", " s");
  return `${name} profile · windows of ${length} · ${counted(count, "surrogate")}`;
}

export function createDashboard({ profile }: { readonly profile: Profile }): Dashboard {
  const page = dashboardPage();
  const analysis = analysisOf(profile);
  const openHistory = historyKeeper(profile);
  const live = new Map<string, History>();
  const ended: History[] = [];
  const sockets = new Set<WebSocket>();
  let listing: ServerMessage | undefined;

  const all = (): History[] => [...live.values(), ...ended];
  const streams: Streams = {
    get listing() {
      listing ??= { type: "streams", analysis, streams: all().map(({ summary }) => summary) };
      return listing;
    },
    find: (id) => all().find(({ summary }) => summary.id === id),
  };

  function onStreamEnd(name: string): void {
    const history = live.get(name);
    if (!history) return;
    live.delete(name);
    history.end();
    ended.unshift(history);
    for (const forgotten of ended.splice(KEPT_ENDED_STREAMS)) forgotten.close();
    listing = undefined;
  }

  return {
    onChunk(chunk) {
      const { source } = chunk.stream;
      if (live.get(source)?.info !== chunk.stream) {
        onStreamEnd(source);
        live.set(source, openHistory(chunk.stream));
        listing = undefined;
      }
      live.get(source)?.traces.add(chunk);
    },
    onEnsemble: (ensemble) => live.get(ensemble.segment.stream.source)?.addEnsemble(ensemble),
    onEvent: (event) => live.get(event.source)?.addEvent(event),
    onStreamEnd,
    handleRequest({ method }, response, { pathname }) {
      if (pathname !== "/" || (method !== "GET" && method !== "HEAD")) return false;
      response.writeHead(200, {
        "Content-Type": "text/html; charset=utf-8",
        "Content-Security-Policy": page.policy,
        "X-Content-Type-Options": "nosniff",
        // The address may hold the token.
        "Referrer-Policy": "no-referrer",
        "Cache-Control": "no-store",
      });
      response.end(page.document);
      return true;
    },
    handleSocket(socket) {
      sockets.add(socket);
      socket.on("close", () => sockets.delete(socket));
      serveViewer(socket, streams);
    },
    close() {
      for (const socket of sockets) socket.terminate();
    },
  };
}
