import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse, STATUS_CODES } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import { WebSocketServer } from "ws";
import { codeOf, messageOf, PhasewatchError, UsageError } from "../model/errors.js";
import { accessRules, bracketed, DEFAULT_HOST, type Refusal } from "./access.js";
import { DEFAULT_PORT } from "./address.js";
import { LIVE_LIMITS } from "./limits.js";
import type { ListenOptions } from "./listen-options.js";
import { Peer, SOCKET_OPTIONS } from "./peer.js";
import type { Transit } from "./transit.js";

export interface Routes {
  /** By path. */
  readonly sockets: Readonly<Record<string, (peer: Peer, url: URL) => void>>;
  /** Bounds the frames that are arriving on all connections together. */
  readonly transit?: Transit;
  /** Returns whether it knows the path. */
  onRequest?(request: IncomingMessage, response: ServerResponse, url: URL): boolean | Promise<boolean>;
  /** Told of every refused request and connection. */
  onRefusal?(message: string, request: IncomingMessage): void;
}

export interface Endpoint {
  /** `http://HOST:PORT` */
  readonly url: string;
  close(): Promise<void>;
}

const GOING_AWAY = 1001;
const HEADERS_MS = 10_000;
/** Plain HTTP has room of its own, so that /healthz answers when the WebSockets are at their limit. */
const TCP_CONNECTIONS = 16 * LIVE_LIMITS.connections;
const TEXT = "text/plain; charset=utf-8";
const NOT_FOUND: Refusal = { status: 404, message: "There is nothing at this path." };

const LISTEN_FAULTS: Readonly<Record<string, string>> = {
  EADDRINUSE: "the port is in use. Choose another, or 0 for any free one",
  EACCES: "this user may not use the port. Choose one above 1023",
  EADDRNOTAVAIL: "that is not an address of this machine",
  ENOTFOUND: "that is not a name of this machine",
};

export function listenFault(host: string, port: number, error: unknown): PhasewatchError {
  const fault = LISTEN_FAULTS[codeOf(error) ?? ""] ?? messageOf(error);
  return new PhasewatchError(`Cannot listen on ${bracketed(host)}:${port}: ${fault}.`, { cause: error });
}

function requestUrl({ url = "" }: IncomingMessage): URL {
  const text = `http://localhost${url}`;
  return new URL(url.startsWith("/") && URL.canParse(text) ? text : "http://localhost/unreadable");
}

function answer(response: ServerResponse, { status, message }: Refusal): void {
  response.writeHead(status, { "content-type": TEXT, ...(status === 401 && { "www-authenticate": "Bearer" }) });
  response.end(`${message}\n`);
}

function answerUpgrade(socket: Duplex, { status, message }: Refusal): void {
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nConnection: close\r\nContent-Type: ${TEXT}`;
  socket.on("error", () => {}).end(`${head}\r\n\r\n${message}\n`, () => socket.destroy());
}

/** Serves HTTP and WebSockets behind the token, Host and Origin rules and the limit on connections. */
export async function listen(options: ListenOptions, routes: Routes): Promise<Endpoint> {
  const { host = DEFAULT_HOST, port = DEFAULT_PORT } = options;
  if (!Number.isInteger(port) || port < 0 || port > 65_535)
    throw new UsageError(`port must be a whole number from 0 to 65535; got ${port}.`);
  const rules = accessRules(options);
  const sockets = new WebSocketServer({ noServer: true, WebSocket: Peer, ...SOCKET_OPTIONS });
  const admitted = new Map<string, Set<Peer>>();

  function refusalOf(request: IncomingMessage, url: URL): Refusal | undefined {
    const refusal = rules(request, url);
    if (refusal) routes.onRefusal?.(refusal.message, request);
    return refusal;
  }

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const url = requestUrl(request);
    response.setHeader("x-content-type-options", "nosniff").setHeader("referrer-policy", "no-referrer");
    const refusal = refusalOf(request, url);
    if (refusal) return answer(response, refusal);
    if (request.method !== "GET" && request.method !== "HEAD")
      return answer(response.setHeader("allow", "GET, HEAD"), { status: 405, message: "Only GET is served." });
    if (request.headers.origin) response.setHeader("access-control-allow-origin", request.headers.origin);
    if (await routes.onRequest?.(request, response, url)) return;
    const isSocket = Object.hasOwn(routes.sockets, url.pathname);
    answer(response, isSocket ? { status: 426, message: "Connect to this path with a WebSocket." } : NOT_FOUND);
  }

  function admit(peer: Peer, request: IncomingMessage, url: URL): void {
    // Every error is followed by `close`, which is all that the routes need.
    peer.on("error", () => {}).on("refused", (message: string) => routes.onRefusal?.(message, request));
    const { connections } = LIVE_LIMITS;
    const { pathname } = url;
    const peers = admitted.get(pathname) ?? new Set();
    if (routes.transit) peer.limitArrivals(request.socket, routes.transit.hold());
    if (peers.size >= connections) {
      const message = `The server is at its limit of ${connections} connections to ${pathname}. Try again later.`;
      peer.refuse(message, { retry: true });
      return;
    }
    admitted.set(pathname, peers.add(peer.once("close", () => peers.delete(peer))));
    peer.keepAlive();
    routes.sockets[pathname](peer, url);
  }

  const timeouts = { headersTimeout: HEADERS_MS, requestTimeout: HEADERS_MS, connectionsCheckingInterval: 1000 };
  const server = createServer(timeouts, (request, response) => {
    serve(request, response).catch((error: unknown) => {
      routes.onRefusal?.(messageOf(error), request);
      response.destroy();
    });
  });
  server.maxConnections = TCP_CONNECTIONS;
  server.on("upgrade", (request, socket, head) => {
    const url = requestUrl(request);
    const refusal = refusalOf(request, url) ?? (Object.hasOwn(routes.sockets, url.pathname) ? undefined : NOT_FOUND);
    if (refusal) answerUpgrade(socket, refusal);
    else sockets.handleUpgrade(request, socket, head, (peer) => admit(peer, request, url));
  });
  await once(server.listen(port, host), "listening").catch((error) => Promise.reject(listenFault(host, port, error)));
  // A connection that cannot be accepted, for want of file descriptors, must not end the others.
  server.on("error", () => {});

  return {
    url: `http://${bracketed(host)}:${(server.address() as AddressInfo).port}`,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      sockets.close();
      for (const peer of sockets.clients) peer.close(GOING_AWAY);
      await closed;
    },
  };
}
