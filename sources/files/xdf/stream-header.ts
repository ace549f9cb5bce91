import { decodeLabel } from "../decode.js";
import { checkLimit, FILE_LIMITS } from "../limits.js";

/** How one value is stored. Strings have no fixed size, and no such entry. */
export interface ValueType {
  readonly bytes: number;
  read(bytes: Buffer, at: number): number;
}

export interface StreamHeader {
  readonly name: string;
  readonly type: string;
  /** In Hz; 0 for a stream of events. */
  readonly rate: number;
  readonly valueType?: ValueType;
  readonly channels: readonly { readonly label?: string; readonly unit?: string; readonly type?: string }[];
}

const VALUE_TYPES = new Map<string, ValueType>([
  ["int8", { bytes: 1, read: (bytes, at) => bytes.readInt8(at) }],
  ["int16", { bytes: 2, read: (bytes, at) => bytes.readInt16LE(at) }],
  ["int32", { bytes: 4, read: (bytes, at) => bytes.readInt32LE(at) }],
  ["int64", { bytes: 8, read: (bytes, at) => Number(bytes.readBigInt64LE(at)) }],
  ["float32", { bytes: 4, read: (bytes, at) => bytes.readFloatLE(at) }],
  ["double64", { bytes: 8, read: (bytes, at) => bytes.readDoubleLE(at) }],
]);

const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

/** What stands between the first opening tag and the closing tag after it. Headers use no attributes on these tags. */
function inside(xml: string, tag: string): string {
  const start = xml.indexOf(`<${tag}>`);
  const end = xml.indexOf(`</${tag}>`, start);
  return start < 0 || end < 0 ? "" : xml.slice(start + tag.length + 2, end);
}

function textOf(xml: string, tag: string): string | undefined {
  const text = inside(xml, tag).replace(/&(?:(lt|gt|amp|quot|apos)|#(x[\da-f]{1,5}|\d{1,6}));/g, (_, name, code) =>
    name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );
  return text.trim() || undefined;
}

/** Undefined if the header is damaged. Of `<desc>`, which may name the subject, only the channels are read. */
export function parseStreamHeader(file: string, content: Buffer): StreamHeader | undefined {
  checkLimit(file, "the size of a stream's header in bytes", content.length, FILE_LIMITS.headerBytes);
  const xml = decodeLabel(content);
  const description = inside(xml, "desc");
  const info = xml.replace(`<desc>${description}`, "");
  const count = Number(textOf(info, "channel_count"));
  const rate = Number(textOf(info, "nominal_srate")?.replace(",", ".") ?? 0);
  const format = textOf(info, "channel_format") ?? "";
  const valueType = VALUE_TYPES.get(format);
  if (!(Number.isInteger(count) && count > 0 && rate >= 0 && (valueType || format === "string"))) return undefined;
  checkLimit(file, "a stream's number of channels", count, FILE_LIMITS.channels);
  const listed = inside(description, "channels")
    .split(/<channel(?: ?\/)?>/)
    .slice(1);
  return {
    name: textOf(info, "name") ?? "",
    type: textOf(info, "type") ?? "",
    rate,
    valueType,
    channels: Array.from({ length: count }, (_, c) => {
      const [label, unit, type] = ["label", "unit", "type"].map((tag) => textOf(listed[c] ?? "", tag));
      return { label, unit, type };
    }),
  };
}
