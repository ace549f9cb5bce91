import { access, constants, mkdir } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { groupBy, lastValueFrom, mergeMap, type Observable, ReplaySubject, takeUntil, takeWhile, tap } from "rxjs";
import { createSubscribers } from "../../sinks/live/subscribers.js";
import type { Receive } from "../../sources/live/incoming-stream.js";
import { createIngest, type IngestOptions } from "../../sources/live/ingest.js";
import { sharedPool } from "../../src/executors/shared-pool.js";
import type { Alarm } from "../../src/model/alarm.js";
import type { Chunk } from "../../src/model/chunk.js";
import { InputError, messageOf } from "../../src/model/errors.js";
import type { Reading } from "../../src/model/reading.js";
import { runOf } from "../../src/profiles/resolve.js";
import { listen } from "../../src/protocol/endpoint.js";
import { LIVE_LIMITS } from "../../src/protocol/limits.js";
import type { ListenOptions } from "../../src/protocol/listen-options.js";
import { createDashboard } from "../pages/dashboard/index.js";
import { createLog, type Log } from "./log.js";
import { METRICS_CONTENT_TYPE, renderMetrics } from "./metrics.js";
import { stoppable } from "./stoppable.js";
import { createStreams, type Streams, type StreamsOptions } from "./streams.js";

export interface ServerOptions extends ListenOptions, StreamsOptions, Pick<IngestOptions, "rate" | "resumeSeconds"> {
  /** How long `close` waits for windows in flight. The rest become `failed` readings. Default 30. */
  readonly stopSeconds?: number;
  /** Writes no log. */
  readonly silent?: boolean;
  /** Sees every reading and alarm of every stream. */
  onEvent?(event: Reading | Alarm): void;
}

export interface Server {
  /** `http://HOST:PORT` */
  readonly url: string;
  readonly log: Log;
  /** Runs streams of this process as if they were ingested, for as long as the result is subscribed to. */
  attach(chunks: Observable<Chunk>): Observable<Reading | Alarm>;
  /** Ends every stream, finishes its windows, and stops listening. The executor stays open. */
  close(): Promise<void>;
}

async function prepareFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(`Cannot record in ${folder} (${messageOf(error)}). Choose another folder.`);
  }
}

function receiveInto(streams: Streams): Receive {
  return (info, chunks) => {
    const stream = streams.open(info);
    const analysed = lastValueFrom(chunks.pipe(stream.pipeline), { defaultValue: undefined });
    return { ...stream, finished: analysed.finally(() => stream.closed).then(() => {}) };
  };
}

function attachTo(streams: Streams, chunks: Observable<Chunk>): Observable<Reading | Alarm> {
  return chunks.pipe(
    groupBy((chunk) => chunk.stream),
    mergeMap((ofStream) => {
      const stream = streams.open(ofStream.key);
      return ofStream.pipe(
        takeWhile((chunk) => !chunk.last, true),
        tap(stream.onArrival),
        stream.pipeline,
      );
    }),
  );
}

/** Listens for senders, subscribers and the dashboard, and runs each stream through `analyze`. */
export async function startServer(options: ServerOptions): Promise<Server> {
  const { record, rate, resumeSeconds, stopSeconds = LIVE_LIMITS.stopSeconds } = options;
  const { executor, giveUp } = stoppable(options.analysis.options?.executor ?? sharedPool());
  const analysis = { ...options.analysis, options: { ...options.analysis.options, executor } };
  const log = createLog(options.silent ?? false);
  const dashboard = createDashboard({ profile: analysis.profile });
  const subscribers = createSubscribers();
  subscribers.publish(runOf(analysis.profile));

  function onEvent(event: Reading | Alarm): void {
    subscribers.publish(event);
    dashboard.onEvent(event);
    options.onEvent?.(event);
  }

  const streams = createStreams({ ...options, analysis }, { ...dashboard, onEvent }, log);
  const ingest = createIngest({ receive: receiveInto(streams), rate, resumeSeconds });
  const stopping = new ReplaySubject<void>(1);
  let refusals = 0;
  let closed: Promise<void> | undefined;

  async function onRequest(request: IncomingMessage, response: ServerResponse, url: URL): Promise<boolean> {
    if (url.pathname === "/healthz") {
      response.writeHead(closed ? 503 : 200, { "content-type": "application/json" });
      response.end(`${JSON.stringify({ status: closed ? "stopping" : "ok" })}\n`);
    } else if (url.pathname === "/metrics") {
      const figures = { streams: streams.figures(), openStreams: streams.count, subscribers: subscribers.count };
      const text = await renderMetrics({ ...figures, refusals });
      response.writeHead(200, { "content-type": METRICS_CONTENT_TYPE }).end(text);
    } else return dashboard.handleRequest(request, response, url);
    return true;
  }

  const endpoint = await listen(options, {
    sockets: {
      "/ingest": ingest.accept,
      "/readings": subscribers.accept,
      "/dashboard": (peer) => dashboard.handleSocket(peer),
    },
    onRequest,
    onRefusal(message, { socket, url = "" }) {
      refusals++;
      // The query may hold a token.
      log.warn({ from: socket.remoteAddress, path: url.split("?")[0].slice(0, 100) }, message);
    },
  }).catch((error: unknown) => {
    dashboard.close();
    throw error;
  });

  async function stop(): Promise<void> {
    stopping.next();
    const deadline = setTimeout(() => {
      log.warn(`windows are still in flight after ${stopSeconds} s; they become failed readings`);
      giveUp();
    }, 1000 * stopSeconds);
    await Promise.all([ingest.close(), streams.allClosed()]);
    clearTimeout(deadline);
    dashboard.close();
    await endpoint.close();
  }

  function close(): Promise<void> {
    closed ??= stop();
    return closed;
  }

  if (record !== undefined) await prepareFolder(record).catch((error) => close().then(() => Promise.reject(error)));
  return {
    url: endpoint.url,
    log,
    attach: (chunks) => attachTo(streams, chunks.pipe(takeUntil(stopping))),
    close,
  };
}
