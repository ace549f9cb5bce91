import type { Lines } from "./lines.js";

/** The cells of consecutive lines, one row a line. */
export interface Rows extends Lines {
  readonly rows: readonly (readonly string[])[];
}

/** The most lines that one quoted cell may span. */
const CELL_LINES = 20;
/** Blanks, but for the one between a date and its time. */
const BLANKS = /(?<!\d[-/.]\d\d[-/.]\d{2,4})\s+|\s+(?!\d\d?:)/;

function plainCells(line: string, delimiter: string): string[] {
  if (delimiter !== " ") return line.split(delimiter);
  return line.trim().split(line.includes(":") ? BLANKS : /\s+/);
}

const hasOpenQuote = (line: string): boolean => line.split('"').length % 2 === 0;

/** Moves the rest of a quoted cell that spans lines onto its first line. Comments hold its other lines' places. */
function withCellsJoined(lines: readonly string[]): string[] {
  const joined = [...lines];
  for (let n = 0; n < joined.length; n++) {
    if (!hasOpenQuote(joined[n]) || !/(^|[,;\t])"[^"]*$/.test(joined[n])) continue;
    const more = joined.slice(n + 1, n + CELL_LINES).findIndex(hasOpenQuote) + 1;
    if (more === 0 || !/^[^"]*"([,;\t]|$)/.test(joined[n + more])) continue;
    joined[n] = joined.slice(n, n + more + 1).join(" ");
    joined.fill("#", n + 1, n + more + 1);
  }
  return joined;
}

async function quotedCells(lines: readonly string[], delimiter: string): Promise<string[][]> {
  const { parse } = await import("csv-parse/sync");
  const spaced = delimiter === " ";
  const options = { delimiter, record_delimiter: "\n", relax_quotes: true, relax_column_count: true, ltrim: !spaced };
  function attempt(some: readonly string[]): string[][] | undefined {
    try {
      const rows: string[][] = parse(`${some.join("\n")}\n`, options);
      if (rows.length !== some.length) return undefined;
      return spaced ? rows.map((row) => row.filter(Boolean)) : rows;
    } catch {
      return undefined;
    }
  }
  // A stray quote must not swallow the lines after it.
  const alone = (line: string): string[] => (line.includes('"') && attempt([line])?.[0]) || plainCells(line, delimiter);
  return attempt(lines) ?? lines.map(alone);
}

/** Splits lines into cells. Only lines with quotes need the CSV parser, which is several times slower. */
export async function rowsOf(batch: Lines, delimiter: string): Promise<Rows> {
  if (!batch.lines.some((line) => line.includes('"'))) {
    return { ...batch, rows: batch.lines.map((line) => plainCells(line, delimiter)) };
  }
  const lines = withCellsJoined(batch.lines);
  return { ...batch, lines, rows: await quotedCells(lines, delimiter) };
}
