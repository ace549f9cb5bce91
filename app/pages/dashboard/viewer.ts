import type { WebSocket } from "ws";
import * as z from "zod";
import type { History } from "./history.js";
import {
  type ExcerptAddress,
  HEARTBEAT_MS,
  type PageMessage,
  type ServerMessage,
  type WindowAddress,
} from "./messages.js";

const UPDATE_MS = 100;
const ROWS_AN_UPDATE = 1000;
/** A page with this much unread gets no more until it has caught up. */
const MOST_UNREAD_BYTES = 2 ** 20;
const POLICY_VIOLATION = 1008;

const position = z.int().min(0);
const messageSchema: z.ZodType<PageMessage> = z.discriminatedUnion("type", [
  z.object({ type: z.literal("watch"), stream: position }),
  z.object({ type: z.literal("traces"), firstChannel: position }),
  z.object({ type: z.literal("excerpt"), time: z.number().min(0), group: position }),
  z.object({ type: z.literal("inspect"), channel: position, start: z.number() }),
]);

/** What all pages see. */
export interface Streams {
  /** A new object whenever a stream starts or ends. */
  readonly listing: ServerMessage;
  /** The overview's message as JSON, which is made once for all pages. */
  readonly overview: string;
  find(id: number): History | undefined;
}

/** How far a page has come in the stream that it watches. */
interface Progress {
  readonly stream: number;
  nextRow: number;
  alarms?: History["alarms"];
  firstChannel: number;
  tracedTo: number;
  wanted?: WindowAddress;
  wantedExcerpt?: ExcerptAddress;
}

function parsed(text: string): PageMessage | undefined {
  try {
    return messageSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function* news(history: History, progress: Progress): Generator<ServerMessage> {
  const { stream, firstChannel, tracedTo } = progress;
  const { traces, alarms } = history;
  if (traces.now > tracedTo) {
    yield { type: "traces", stream, firstChannel, now: traces.now, blocks: traces.since(tracedTo, firstChannel) };
  }
  const rows = history.rows.from(progress.nextRow, ROWS_AN_UPDATE);
  if (rows) yield { type: "rows", stream, lanes: rows.lanes, pairs: history.rows.pairs };
  if (alarms !== progress.alarms) yield { type: "alarms", stream, alarms };
  if (progress.wantedExcerpt) {
    const { time, group } = progress.wantedExcerpt;
    const { excerpt, growing } = history.tape.around(time, group);
    yield { type: "excerpt", stream, time, group, excerpt, growing: growing && !history.summary.ended };
    progress.wantedExcerpt = undefined;
  }
  Object.assign(progress, { tracedTo: traces.now, nextRow: rows?.next ?? progress.nextRow, alarms });
}

/**
 * Keeps one page up to date until its socket closes. Nothing is queued for it: it is sent what the history holds
 * beyond its progress, so a slow page costs no memory. The server drops one that answers no ping.
 */
export function serveViewer(socket: WebSocket, streams: Streams): void {
  const send = (message: ServerMessage): void => socket.send(JSON.stringify(message));
  let listed: ServerMessage | undefined;
  let overview = "";
  let progress: Progress | undefined;

  function update(): void {
    if (socket.readyState !== socket.OPEN || socket.bufferedAmount > MOST_UNREAD_BYTES) return;
    if (listed !== streams.listing) send(streams.listing);
    listed = streams.listing;
    const newest = streams.overview;
    if (newest !== overview) socket.send(newest);
    overview = newest;
    const history = progress && streams.find(progress.stream);
    if (!progress || !history) return;
    for (const message of news(history, progress)) send(message);
    if (progress.wanted) void history.inspect(progress.wanted).then(send);
    progress.wanted = undefined;
  }

  function obey(message: PageMessage): void {
    if (message.type === "watch") progress = { stream: message.stream, nextRow: 0, firstChannel: 0, tracedTo: 0 };
    else if (progress && message.type === "inspect") progress.wanted = message;
    else if (progress && message.type === "excerpt") progress.wantedExcerpt = message;
    else if (progress && message.type === "traces") {
      progress.firstChannel = message.firstChannel;
      progress.tracedTo = 0;
    }
  }

  const timers = [setInterval(update, UPDATE_MS), setInterval(() => send({ type: "heartbeat" }), HEARTBEAT_MS)];
  socket.on("close", () => timers.forEach(clearInterval));
  socket.on("message", (data) => {
    const message = parsed(String(data));
    if (message) obey(message);
    else socket.close(POLICY_VIOLATION, "This socket serves the dashboard. Programs subscribe to /readings.");
  });
  update();
}
