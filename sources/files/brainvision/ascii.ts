import { InputError } from "../../../src/model/errors.js";
import { bytesAt } from "../byte-input.js";
import type { ByteInput } from "../input.js";
import type { Block, BlockRequest } from "../reader.js";
import { numberReader } from "../text/cells.js";
import { linesOf } from "../text/lines.js";
import type { Samples } from "./binary.js";
import type { Header } from "./header.js";

const WINDOW_BYTES = 32_768;
const BLOCK_VALUES = 4096;

const wordsOf = (text: string): string[] => text.match(/\S+/g) ?? [];

/** Where the first `count` lines that are not blank begin and end, after `skip` lines. */
async function lineSpans(data: ByteInput, skip: number, count: number): Promise<[number, number][]> {
  const spans: [number, number][] = [];
  let position = 0;
  let start = 0;
  let lines = 0;
  for await (const bytes of data.bytes()) {
    for (let at = bytes.indexOf(10); at >= 0; at = bytes.indexOf(10, at + 1)) {
      if (lines++ >= skip && position + at - start > 1) spans.push([start, position + at]);
      if (spans.length === count) return spans;
      start = position + at + 1;
    }
    position += bytes.length;
  }
  return position > start && lines >= skip ? [...spans, [start, position]] : spans;
}

/** Reads the words of one line, which may be far longer than memory, a number of them at a time. */
function wordReader(data: ByteInput, [start, end]: [number, number]): (count: number) => Promise<string[]> {
  let position = start;
  let words: string[] = [];
  return async (count) => {
    while (words.length < count && position < end) {
      const text = (await bytesAt(data, position, Math.min(WINDOW_BYTES, end - position))).toString("latin1");
      const lastBlank = position + text.length < end ? Math.max(text.lastIndexOf(" "), text.lastIndexOf("\t")) : -1;
      const taken = lastBlank > 0 ? text.slice(0, lastBlank) : text;
      words = words.concat(wordsOf(taken));
      position += taken.length || Infinity;
    }
    return words.splice(0, count);
  };
}

export function asciiSamples(data: ByteInput, header: Header, warn: (message: string) => void): Samples {
  const { channels } = header;
  const skipLines = header.count("ascii infos", "SkipLines");
  const skipColumns = Math.min(BLOCK_VALUES, header.count("ascii infos", "SkipColumns"));
  const read = numberReader(header.setting("ascii infos", "DecimalSymbol") === "," ? "," : undefined);
  let damaged = false;
  function sampleOf(word: string | undefined, c: number, line: number): number {
    const value = word === undefined ? undefined : read(word);
    if (value !== undefined && Math.abs(value * channels[c].gain) !== Infinity) return value * channels[c].gain;
    if (!damaged) warn(`${data.name}: line ${line} lacks numbers. What is missing is read as lost samples.`);
    damaged = true;
    return Number.NaN;
  }

  async function* multiplexed({ picks }: BlockRequest): AsyncGenerator<Block> {
    let start = 0;
    for await (const { first, lines } of linesOf(data, { warn() {} })) {
      const rows = lines
        .map((text, n) => ({ line: first + n, words: wordsOf(text).slice(skipColumns) }))
        .filter(({ line, words }) => line > skipLines && words.length > 0);
      // In a row that lacks a value, nothing tells whose it is.
      const values = picks.map((c) =>
        Float64Array.from(rows, ({ line, words }) =>
          sampleOf(words.length < channels.length ? undefined : words[c], c, line),
        ),
      );
      yield { index: picks.map(() => start), data: values };
      start += rows.length;
    }
  }

  async function* vectorized({ picks }: BlockRequest): AsyncGenerator<Block> {
    const spans = await lineSpans(data, skipLines, channels.length);
    if (spans.length < channels.length) {
      throw new InputError(
        `${data.name} ends after line ${skipLines + spans.length}, but should have a line for each of ${channels.length} channels. Copy it again.`,
      );
    }
    const readers = picks.map((c) => wordReader(data, spans[c]));
    for (const [k, next] of readers.entries()) {
      // The skipped column is the channel's name, which may have spaces in it.
      const name = wordsOf(channels[picks[k]].label ?? "");
      const [word] = await next(skipColumns);
      if (skipColumns > 0 && word === name[0]) await next(name.length - 1);
    }
    for (let start = 0; ; start += BLOCK_VALUES) {
      const words: string[][] = [];
      for (const next of readers) words.push(await next(BLOCK_VALUES));
      const length = Math.max(0, ...words.map((some) => some.length));
      if (length === 0) return;
      const values = picks.map((c, k) =>
        Float64Array.from({ length }, (_, n) => sampleOf(words[k][n], c, skipLines + c + 1)),
      );
      yield { index: picks.map(() => start), data: values };
    }
  }
  return { whole: false, blocks: header.vectorized ? vectorized : multiplexed };
}
