import { isUtf8 } from "node:buffer";

/** Text in a binary file: UTF-8 if it is valid as such, and otherwise Latin-1, which older writers use. */
export function decodeLabel(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}
