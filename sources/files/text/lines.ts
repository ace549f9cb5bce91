import { isUtf8 } from "node:buffer";
import { InputError, UsageError } from "../../../src/model/errors.js";
import type { ByteInput } from "../input.js";
import { FILE_LIMITS } from "../limits.js";
import type { ReaderOptions } from "../reader.js";

/** Consecutive lines, without their ends. */
export interface Lines {
  /** The number of the first, from 1. */
  readonly first: number;
  readonly lines: readonly string[];
  /** The file stops within this last line: it has no line end. */
  readonly unfinished?: boolean;
}

type Options = Pick<ReaderOptions, "encoding" | "warn">;

/** Python's csv module on Windows writes CR CR LF. */
const LINE_END = /\r?\r\n|[\r\n\u0085\u2028]/;
/** Those for other scripts that people still save in. */
const CODE_PAGES = /^(windows-125[1356]|Shift_JIS|GB18030|Big5|EUC-KR)$/;
const MARKS = { "utf-32le": "fffe0000", "utf-32be": "0000feff", "utf-16le": "fffe", "utf-16be": "feff" };

/** UTF-16 or UTF-32, told by a byte-order mark or by the zero byte in every character of plain text. */
export function wideEncodingOf(head: Buffer): string | undefined {
  const start = head.toString("hex", 0, 32);
  const marked = Object.entries(MARKS).find(([, mark]) => start.startsWith(mark))?.[0];
  if (marked) return marked;
  if (/^((0[9ad]|[2-7].)00){4}/.test(start)) return "utf-16le";
  return /^(00(0[9ad]|[2-7].)){4}/.test(start) ? "utf-16be" : undefined;
}

/** A few accents are too little for a detector to go by; whole words in another script are enough. */
async function guessCodePage(bytes: Buffer): Promise<string> {
  const words = bytes.toString("latin1", 0, 65_536).match(/[\x80-\xff]{4}[^\r\n,;\t]*/g);
  if (!words) return "windows-1252";
  const [{ default: chardet }, { default: iconv }] = await Promise.all([import("chardet"), import("iconv-lite")]);
  const sample = Buffer.from(`${words.join(" ")} `.repeat(8), "latin1");
  const fits = (name: string): boolean => CODE_PAGES.test(name) && !iconv.decode(sample, name).includes("\ufffd");
  return chardet.analyse(sample).find(({ name }) => fits(name))?.name ?? "windows-1252";
}

async function* decodedAs(input: ByteInput, encoding: string): AsyncGenerator<string> {
  const { default: iconv } = await import("iconv-lite");
  const known: boolean = iconv.encodingExists(encoding);
  if (!known)
    throw new UsageError(`There is no encoding ${encoding}. Name one such as utf-8, utf-16le or windows-1250.`);
  const decoder = iconv.getDecoder(encoding);
  for await (const bytes of input.bytes()) yield decoder.write(bytes);
  yield decoder.end() ?? "";
}

/** UTF-8 for as long as that is valid, and a legacy code page where it is not. */
async function* decodedByContent(input: ByteInput, warn: Options["warn"]): AsyncGenerator<string> {
  let codePage: string | undefined;
  async function decode(bytes: Buffer): Promise<string> {
    if (isUtf8(bytes)) return bytes.toString();
    codePage ??= await guessCodePage(bytes);
    warn(`${input.name} is not UTF-8, and is read as ${codePage}. If its labels look wrong, pass --encoding.`);
    const { default: iconv } = await import("iconv-lite");
    const legacy = codePage;
    // Line by line, so that one stray byte does not garble the UTF-8 around it.
    return bytes.toString("latin1").replace(/[^\r\n]+/g, (line) => {
      const own = Buffer.from(line, "latin1");
      return isUtf8(own) ? own.toString() : iconv.decode(own, legacy);
    });
  }
  let held: Buffer = Buffer.alloc(0);
  for await (const piece of input.bytes()) {
    const bytes = held.length > 0 ? Buffer.concat([held, piece]) : piece;
    // No encoding uses a byte below "0" inside a character, so the text can be cut after one.
    const cut = bytes.findLastIndex((byte) => byte < 0x30) + 1 || bytes.length;
    held = bytes.subarray(cut);
    yield await decode(bytes.subarray(0, cut));
  }
  yield await decode(held);
}

/** The lines of a text in any encoding and with any line ends, a batch at a time. */
export async function* linesOf(input: ByteInput, { encoding, warn }: Options): AsyncGenerator<Lines> {
  const known = encoding ?? wideEncodingOf(input.head);
  let first = 1;
  let rest = "";
  // A carriage return at the end of a piece may be half of a line end.
  let returns = "";
  for await (const piece of known ? decodedAs(input, known) : decodedByContent(input, warn)) {
    const text = returns + piece.replaceAll("\ufeff", "");
    returns = /\r*$/.exec(text.slice(-2))?.[0] ?? "";
    const lines = text.slice(0, text.length - returns.length).split(LINE_END);
    lines[0] = rest + lines[0];
    if (lines[0].length > FILE_LIMITS.lineBytes) {
      throw new InputError(
        `${input.name}: line ${first} is longer than the limit of ${FILE_LIMITS.lineBytes} characters. Save it with one row a sample and one column a channel.`,
      );
    }
    rest = lines.pop() ?? "";
    if (lines.length > 0) yield { first, lines };
    first += lines.length;
  }
  // DOS programs end a file with Ctrl-Z.
  const last = rest.replace("\x1a", "");
  if (last) yield { first, lines: [last], unfinished: !returns };
}
