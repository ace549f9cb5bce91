import { bytesAt } from "../byte-input.js";
import { decodeLabel } from "../decode.js";
import type { ByteInput } from "../input.js";
import { checkLimit, FILE_LIMITS } from "../limits.js";

/** The entries of each section. Names of sections and keys are in lower case, since writers differ in that. */
export type Sections = ReadonlyMap<string, ReadonlyMap<string, string>>;

/** Reads a header or marker file. The free text of `[Comment]`, which may name the patient, is left out. */
export async function readSections(input: ByteInput): Promise<Sections> {
  checkLimit(input.name, "the size in bytes", input.size ?? 0, FILE_LIMITS.headerBytes);
  const bytes = await bytesAt(input, 0, FILE_LIMITS.headerBytes + 1);
  checkLimit(input.name, "the size in bytes", bytes.length, FILE_LIMITS.headerBytes);
  const sections = new Map<string, Map<string, string>>();
  let entries: Map<string, string> | undefined;
  for (const text of decodeLabel(bytes).split(/[\r\n]+/)) {
    const line = text.trim();
    const equals = line.indexOf("=");
    if (line.startsWith("[") && line.endsWith("]")) {
      const title = line.slice(1, -1).toLowerCase();
      entries = title === "comment" || sections.has(title) ? undefined : new Map();
      if (entries) sections.set(title, entries);
    } else if (equals > 0 && !line.startsWith(";")) {
      entries?.set(line.slice(0, equals).trim().toLowerCase(), line.slice(equals + 1).trim());
    }
  }
  return sections;
}

/** The comma-separated fields of an entry, in which a comma is written `\1`. */
export const fieldsOf = (entry: string): string[] => entry.split(",").map((field) => field.replaceAll("\\1", ","));
