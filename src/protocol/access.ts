import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isIPv6 } from "node:net";
import { hostname } from "node:os";
import { UsageError } from "../model/errors.js";
import type { AccessOptions } from "./listen-options.js";

export interface Refusal {
  readonly status: number;
  readonly message: string;
}

export const DEFAULT_HOST = "127.0.0.1";

const urlOf = (text: string): URL | undefined => (URL.canParse(text) ? new URL(text) : undefined);

/** A name or address as it stands in a URL. */
export const bracketed = (host: string): string => (isIPv6(host) ? `[${host}]` : host);

/** One spelling for each name or address, without its port. */
function nameOf(host: string): string | undefined {
  return /[/\\@?#\s]/.test(host)
    ? undefined
    : urlOf(`http://${bracketed(host.replace(/^::ffff:(?=\d+\.)/, ""))}`)?.hostname;
}

export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d+){3}|\[::1])$/.test(nameOf(host) ?? "");

function originOf(text: string): string {
  if (text === "*" || text === "null") return text;
  const url = urlOf(text);
  if (url?.host) return `${url.protocol}//${url.host}`;
  throw new UsageError(`An allowed origin must be written like https://lab.example:8443; got ${text}.`);
}

function allowedName(text: string): string {
  const name = text === "*" ? text : nameOf(text);
  if (name) return name;
  throw new UsageError(`An allowed host must be a name such as eeg.lab.example; got ${text}.`);
}

/** Digests have one length, so comparing them takes the same time whatever is offered. */
const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

/** Checks the options, and gives the function that says why a request is refused, if it is. */
export function accessRules(options: AccessOptions): (request: IncomingMessage, url: URL) => Refusal | undefined {
  const { host = DEFAULT_HOST, token, allowOrigins = [], allowHosts = [] } = options;
  if (token?.trim() === "") throw new UsageError("The token is empty. Give a secret, or leave the option out.");
  if (!token && !isLoopback(host))
    throw new UsageError(`Other machines could reach the address "${host}", so it needs a token. Add --token SECRET.`);
  const origins = new Set(allowOrigins.map(originOf));
  const ownNames = isLoopback(host) ? [] : [host, hostname(), `${hostname()}.local`].map(nameOf);
  const names = new Set([...ownNames, ...allowHosts.map(allowedName)]);

  // A page can point a name of its own at this machine (DNS rebinding), and is then of the same origin.
  function knowsHost({ headers: { host: called = "" }, socket }: IncomingMessage): boolean {
    const name = nameOf(called);
    if (name === undefined) return false;
    return names.has("*") || names.has(name) || isLoopback(called) || name === nameOf(socket.localAddress ?? "");
  }

  function knowsOrigin({ headers: { origin, host: called } }: IncomingMessage): boolean {
    if (origin === undefined || origins.has("*") || origins.has(origin)) return true;
    return ["http", "https"].some((scheme) => origin === urlOf(`${scheme}://${called}`)?.origin);
  }

  function hasToken({ headers }: IncomingMessage, url: URL): boolean {
    if (!token || url.pathname === "/healthz") return true;
    const offers = [/^Bearer +(.+)$/i.exec(headers.authorization ?? "")?.[1], url.searchParams.get("token")];
    return offers.some((offer) => offer && timingSafeEqual(digest(offer), digest(token)));
  }

  return (request, url) => {
    if (!knowsHost(request))
      return { status: 403, message: "The Host header is not a name of this server. Allow it with --allow-host." };
    if (!knowsOrigin(request))
      return { status: 403, message: "Pages from other origins are refused. Allow one with --allow-origin." };
    if (!hasToken(request, url))
      return {
        status: 401,
        message: "The token is missing or wrong. Send Authorization: Bearer TOKEN, or add ?token=TOKEN.",
      };
    return undefined;
  };
}
