import type { IncomingMessage, ServerResponse } from "node:http";
import type { WebSocket } from "ws";
import type { Alarm } from "../../../src/model/alarm.js";
import type { Chunk, StreamInfo } from "../../../src/model/chunk.js";
import type { Ensemble } from "../../../src/model/ensemble.js";
import type { Reading } from "../../../src/model/reading.js";
import { counted } from "../../../src/model/text.js";
import type { Profile } from "../../../src/profiles/profile.js";
import { hypothesesOf } from "../common/null-hypothesis.js";
import { glanceAt } from "./glance.js";
import { type History, historyKeeper } from "./history.js";
import type { AnalysisWords, ServerMessage } from "./messages.js";
import { dashboardPage } from "./page.js";
import { checkedHistory, restoreHistory, type SavedHistory, saveHistory } from "./saved-history.js";
import { type Streams, serveViewer } from "./viewer.js";

/** Streams that have ended stay on the page until this many later ones have. */
const KEPT_ENDED_STREAMS = 8;
const OVERVIEW_MS = 500;

/** The server's side of the dashboard. The server tells it of every stream, and hands it the page's requests. */
export interface Dashboard {
  onChunk(chunk: Chunk): void;
  onEnsemble(ensemble: Ensemble): void;
  onEvent(event: Reading | Alarm): void;
  /** Call it after the stream's last reading. */
  onStreamEnd(name: string): void;
  /** Shows a fault of a stream, such as a failed recording, until it is called without one. */
  onNotice(name: string, text: string | undefined): void;
  /** What of a stream should outlive a restart. It survives JSON, and takes about 1.5 MB at most. */
  save(name: string): SavedHistory | undefined;
  /**
   * Lists a saved stream, and says whether it could be read. The next chunks of its name continue it,
   * unless `onStreamEnd` is called first. Readings and alarms that it holds already are passed over.
   */
  restore(saved: unknown): boolean;
  /** Whether the request was for the dashboard, and has been answered. */
  handleRequest(request: IncomingMessage, response: ServerResponse, url: URL): boolean;
  /** Takes a connection to `/dashboard`. */
  handleSocket(socket: WebSocket): void;
  close(): void;
}

function analysisOf(profile: Profile): AnalysisWords {
  const { name, window, surrogates } = profile;
  const length = typeof window === "number" ? `${window} samples` : window.replace("s", " s");
  const settings = `${name} profile · windows of ${length} · ${counted(surrogates.count, "surrogate")}`;
  return { settings, hypothesis: hypothesesOf(profile) };
}

const layoutOf = ({ channels }: StreamInfo): string =>
  JSON.stringify(channels.map(({ label, samplingRate }) => [label, samplingRate]));

export function createDashboard({ profile }: { readonly profile: Profile }): Dashboard {
  const page = dashboardPage();
  const analysis = analysisOf(profile);
  const openHistory = historyKeeper(profile);
  const live = new Map<string, History>();
  /** The stream whose chunks each history takes. A restored one has none yet. */
  const fedBy = new WeakMap<History, StreamInfo>();
  const ended: History[] = [];
  const sockets = new Set<WebSocket>();
  let listing: ServerMessage | undefined;
  let overview = { text: "", madeAt: -Infinity, listing };

  const all = (): History[] => [...live.values(), ...ended];
  const streams: Streams = {
    get listing() {
      listing ??= { type: "streams", analysis, streams: all().map(({ summary }) => summary) };
      return listing;
    },
    get overview() {
      if (performance.now() - overview.madeAt >= OVERVIEW_MS || overview.listing !== listing) {
        const text = JSON.stringify({ type: "overview", glances: all().map(glanceAt) } satisfies ServerMessage);
        overview = { text, madeAt: performance.now(), listing };
      }
      return overview.text;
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

  function begin(info: StreamInfo): History {
    onStreamEnd(info.source);
    const history = openHistory(info);
    live.set(info.source, history);
    listing = undefined;
    return history;
  }

  function historyFor(stream: StreamInfo): History {
    const known = live.get(stream.source);
    if (known && fedBy.get(known) === stream) return known;
    const goesOn = known && !fedBy.has(known) && layoutOf(known.info) === layoutOf(stream);
    const history = goesOn ? known : begin(stream);
    fedBy.set(history, stream);
    return history;
  }

  const named = (name: string): History | undefined => all().find(({ summary }) => summary.name === name);

  return {
    onChunk: (chunk) => historyFor(chunk.stream).addChunk(chunk),
    onEnsemble: (ensemble) => live.get(ensemble.segment.stream.source)?.addEnsemble(ensemble),
    onEvent: (event) => live.get(event.source)?.addEvent(event),
    onStreamEnd,
    onNotice(name, text) {
      const history = named(name);
      if (history) history.notice = text;
    },
    save(name) {
      const history = named(name);
      return history && saveHistory(history);
    },
    restore(given) {
      const saved = checkedHistory(given);
      if (saved) restoreHistory(begin({ source: saved.source, channels: saved.channels }), saved);
      return saved !== undefined;
    },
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
