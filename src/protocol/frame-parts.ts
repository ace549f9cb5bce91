import { InputError } from "../model/errors.js";

const [QUOTE, OPEN_LIST, OPEN_OBJECT] = [0x22, 0x5b, 0x7b];

/** At least as many as the lists, objects and texts in JSON, found without building them. */
export function jsonParts(bytes: Uint8Array): number {
  let parts = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE || byte === OPEN_LIST || byte === OPEN_OBJECT) parts++;
  }
  return parts;
}

/** From the MessagePack specification: the bytes that follow the tokens 0xca (float 32) to 0xd3 (int 64). */
const NUMBER_BYTES = [4, 8, 1, 2, 4, 8, 1, 2, 4, 8];
/** The bytes of the length field of bin, str, array and map. */
const LENGTH_BYTES = new Map([
  [0xc4, 1],
  [0xc5, 2],
  [0xc6, 4],
  [0xd9, 1],
  [0xda, 2],
  [0xdb, 4],
  [0xdc, 2],
  [0xdd, 4],
  [0xde, 2],
  [0xdf, 4],
]);
const [FIRST_ARRAY, FIRST_MAP] = [0xdc, 0xde];

/**
 * The lists, map entries and texts in MessagePack, found without building them.
 * Extension types are refused: the decoder would make regular expressions, huge integers and shared objects of them.
 */
export function messagePackParts(bytes: Uint8Array): number {
  let parts = 0;
  for (let at = 0; at < bytes.length; ) {
    const token = bytes[at++];
    if (token < 0x80 || token >= 0xe0 || token === 0xc0 || token === 0xc2 || token === 0xc3) continue;
    if (token >= 0xca && token <= 0xd3) at += NUMBER_BYTES[token - 0xca];
    // JavaScript encoders write `undefined` as extension 0.
    else if (token === 0xd4 && bytes[at] === 0) at += 2;
    else if (token < 0xc0) {
      parts += token < 0x90 ? 1 + (token & 0x0f) : 1;
      if (token >= 0xa0) at += token & 0x1f;
    } else {
      const lengthBytes = LENGTH_BYTES.get(token);
      if (!lengthBytes) throw new InputError("it uses an extension type (with msgpackr, set useRecords: false)");
      const length = bytes.subarray(at, at + lengthBytes).reduce((sum, byte) => 256 * sum + byte, 0);
      parts += token >= FIRST_MAP ? 1 + length : 1;
      at += lengthBytes + (token < FIRST_ARRAY ? length : 0);
    }
  }
  return parts;
}
