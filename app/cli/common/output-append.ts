import { appendFileSync, closeSync, openSync, readSync, truncateSync } from "node:fs";
import { UsageError } from "../../../src/model/errors.js";
import { warn } from "./messages.js";
import { cannotWrite, statOf } from "./output.js";
import type { Format } from "./output-options.js";

const BLOCK_BYTES = 1 << 20;
const LINE_FEED = 0x0a;
const OPENINGS = { ndjson: '{"type":"', csv: "source,channel," };

/** Up to `length` bytes of a file. */
export function bytesOf(path: string, position: number, length: number): Buffer {
  const file = openSync(path, "r");
  try {
    const buffer = Buffer.allocUnsafe(length);
    return buffer.subarray(0, readSync(file, buffer, 0, length, position));
  } finally {
    closeSync(file);
  }
}

/** How many of a file's bytes are whole lines. */
export function wholeLinesLength(path: string, size: number): number {
  for (let end = size; end > 0; end -= BLOCK_BYTES) {
    const start = Math.max(0, end - BLOCK_BYTES);
    const at = bytesOf(path, start, end - start).lastIndexOf(LINE_FEED);
    if (at >= 0) return start + at + 1;
  }
  return 0;
}

function isJson(bytes: Buffer): boolean {
  try {
    JSON.parse(bytes.toString());
    return true;
  } catch {
    return false;
  }
}

/** The format that a file begins in, even if its first line is torn. A power cut can leave zeros in place of text. */
function formatBegun(head: string): Format {
  const text = head.replace(/^\ufeff|\0+$/g, "").replace(/^\{\s*"\w+"\s*:.*/, OPENINGS.ndjson);
  const begins = (opening: string): boolean => text.startsWith(opening) || opening.startsWith(text);
  return begins(OPENINGS.ndjson) ? "ndjson" : begins(OPENINGS.csv) ? "csv" : "table";
}

function mend(path: string, size: number, format: Format): void {
  const whole = wholeLinesLength(path, size);
  if (whole === size) return;
  // Plain lines have no form that would tell a torn one from another program's text.
  if (format === "table" || (format === "ndjson" && isJson(bytesOf(path, whole, size - whole)))) {
    appendFileSync(path, "\n");
  } else {
    truncateSync(path, whole);
    warn(`The last line of ${path} was cut off, and is removed. The lines before it are kept.`);
  }
}

/** Makes a file of readings fit to be appended to, and returns its first line, if it has one. */
export function prepareToAppend(path: string, format: Format): string | undefined {
  const status = statOf(path);
  if (!status?.isFile() || status.size === 0) return undefined;
  const firstLine = (): string => bytesOf(path, 0, BLOCK_BYTES).toString().split(/\r?\n/, 1)[0];
  try {
    if (firstLine() !== "" && formatBegun(firstLine()) !== format)
      throw new UsageError(`${path} holds something other than readings in the format ${format}. Choose another name.`);
    mend(path, status.size, format);
    return firstLine().replace(/^\ufeff/, "") || undefined;
  } catch (error) {
    throw error instanceof UsageError ? error : cannotWrite(path, error);
  }
}
