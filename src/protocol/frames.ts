import { Packr } from "msgpackr";
import { InputError, messageOf } from "../model/errors.js";
import { jsonParts, messagePackParts } from "./frame-parts.js";
import { LIVE_LIMITS } from "./limits.js";
import { parsePythonJson } from "./python-json.js";

export type Encoding = "json" | "msgpack";

/** Plain MessagePack, as every language's library reads it. Like JSON, it leaves out what is undefined. */
const PLAIN = { useRecords: false, variableMapSize: true, int64AsType: "number", skipValues: [undefined] } as const;
const packr = new Packr(PLAIN);

export const toMessagePack = (message: object): Uint8Array => packr.pack(message);

/** A string for a text frame, or bytes for a binary one. */
export function encodeFrame(message: object, encoding: Encoding): string | Uint8Array {
  return encoding === "json" ? JSON.stringify(message) : toMessagePack(message);
}

function parse(bytes: Uint8Array, encoding: Encoding): unknown {
  const { frameParts } = LIVE_LIMITS;
  if ((encoding === "json" ? jsonParts(bytes) : messagePackParts(bytes)) > frameParts)
    throw new InputError(`it holds more than the limit of ${frameParts} lists, objects and texts`);
  return encoding === "json" ? parsePythonJson(new TextDecoder().decode(bytes)) : packr.unpack(bytes);
}

/** The object in a frame, from whatever bytes. Throws only `InputError`. */
export function decodeFrame(bytes: Uint8Array, encoding: Encoding): Record<string, unknown> {
  let message: unknown;
  try {
    message = parse(bytes, encoding);
  } catch (error) {
    const kind = encoding === "json" ? "A text frame must hold JSON" : "A binary frame must hold MessagePack";
    throw new InputError(`${kind}, but this one cannot be read: ${messageOf(error).slice(0, 100)}.`);
  }
  if (typeof message === "object" && message !== null && "type" in message) return message;
  throw new InputError('A frame must hold an object with a type, such as {"type": "end"}.');
}
