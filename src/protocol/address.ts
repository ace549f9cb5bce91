import { UsageError } from "../model/errors.js";

export const DEFAULT_PORT = 8765;

/** A WebSocket address from what a user gives. `http` becomes `ws`, and an address without a path gets `path`. */
export function socketUrl(address: string, path: string, token?: string): URL {
  const text = address.replace(/^http/i, "ws");
  if (!/^wss?:\/\//i.test(text) || !URL.canParse(text))
    throw new UsageError(`The address must be written like ws://127.0.0.1:${DEFAULT_PORT}; got ${address}.`);
  const url = new URL(text);
  url.hash = "";
  if (url.pathname === "/") url.pathname = path;
  // Browsers cannot set a header on a WebSocket.
  if (token !== undefined) url.searchParams.set("token", token);
  return url;
}

/** For messages: without the token. */
export const shownUrl = ({ protocol, host, pathname }: URL): string => `${protocol}//${host}${pathname}`;
