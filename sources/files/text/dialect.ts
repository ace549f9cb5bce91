import { InputError } from "../../../src/model/errors.js";
import type { TextOptions } from "../public-types.js";
import { bareNumber, isComment, shareOf, stepsOf } from "./cells.js";

const COMMA_NUMBER = String.raw`(?:[+−-]?(?:\d{1,3}(?:\.\d{3})+(?=,)|\d+)(?:,\d+)?(?:e[+-]?\d+)?|nan)`;
const ONE_COMMA_NUMBER = new RegExp(`^${COMMA_NUMBER}$`, "i");
const SPACED_COMMA_NUMBERS = new RegExp(`^${COMMA_NUMBER}(?:\\s+${COMMA_NUMBER})+$`, "i");
/** The start of a line shows as much as all of it. */
const SHOWN_CHARACTERS = 2000;

/** The later half of a file's first rows, which is past any title and header. */
export const laterHalf = <Row>(rows: readonly Row[]): Row[] => rows.slice(rows.length >> 1);

/** Whether `12,5` on every line is two columns or one number with a decimal comma. */
function commaSeparates(name: string, lines: readonly string[], decimal: TextOptions["decimal"]): boolean {
  if (decimal) return decimal === ".";
  const rows = lines.filter((line) => ONE_COMMA_NUMBER.test(line) && /\d/.test(line));
  if (rows.some((row) => /,0\d|^-0,|[.e]/i.test(row)) || shareOf(rows, (row) => !row.includes(",")) > 0.02)
    return false;
  const header = lines[lines.indexOf(rows[0]) - 1];
  if (header && /^[^,]*,[^,]+$/.test(header)) return true;
  if (header && !/[\s,]/.test(header)) return false;
  const counts =
    rows.length >= 8 && shareOf(stepsOf(rows.map((row) => Number.parseInt(row, 10))), (step) => step === 1) > 0.9;
  // A tenth of long fractions would begin with a zero.
  if (counts || rows.filter((row) => /,\d\d/.test(row)).length >= 200) return true;
  throw new InputError(
    `${name}: a row such as ${rows.find((row) => row.includes(","))} may be one number or two columns. Pass --decimal comma for one, or --delimiter comma for two.`,
  );
}

/** The mark between columns, told from a file's first lines. A space stands for any run of blanks. */
export function delimiterOf(name: string, firstLines: readonly string[], options: TextOptions): string {
  if (options.delimiter) return options.delimiter;
  const lines = firstLines
    .filter((line) => /[^\s,;"]/.test(line) && !isComment(line))
    .map((line) => (line.length > SHOWN_CHARACTERS ? line.slice(0, SHOWN_CHARACTERS).replace(/\D+\d*$/, "") : line))
    .map((line) => line.replace(/"[^"]*"/g, "q").replace(/^ +/, ""));
  const body = laterHalf(lines);
  const most = (pattern: RegExp): boolean => shareOf(body, (line) => pattern.test(line.trim())) >= 0.5;
  if (most(/[^,;\s] *\t/)) return "\t";
  if (most(/;./) || (most(/;$/) && !most(/,.*[,.]|\..*,/))) return ";";
  if (most(/\|/)) return "|";
  if (most(SPACED_COMMA_NUMBERS)) return " ";
  const commas = body.some((line) => line.includes(","));
  if (commas && shareOf(body, (line) => ONE_COMMA_NUMBER.test(line.trim())) >= 0.9) {
    const trimmed = lines.map((line) => line.trim());
    // A semicolon that is never there keeps each line whole.
    return commaSeparates(name, trimmed, options.decimal) ? "," : ";";
  }
  if (most(/,/)) return ",";
  return most(/\S +\S/) ? " " : "\t";
}

/** The decimal mark, told from the cells of the first rows; undefined if they hold only whole numbers. */
export function decimalOf(
  name: string,
  rows: readonly (readonly string[])[],
  delimiter: string,
): TextOptions["decimal"] {
  const every = Math.ceil((rows.length * (rows[0]?.length ?? 0)) / 20_000);
  const numbers = rows
    .flatMap((row, n) => (n % every === 0 ? row.slice(0, 20_000) : []))
    .filter((cell) => cell.length < 64)
    .map((cell) => (/^[-\d.,]*$/.test(cell) ? cell : bareNumber(cell)))
    .filter((cell) => /^[+-]?[\d.,]*\d(e[+-]?\d+)?$/i.test(cell));
  const marked = numbers.filter((cell) => /[.,]/.test(cell));
  // In 1,234 or 1.234 the mark may as well group thousands; in 1,234,567 it must.
  const unclear = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
  const votes = marked
    .filter((cell) => !unclear.test(cell))
    .map((cell) => /^[^,]*\.\d+$|,\d+,\d+$|,.*\.|^[^,]*e/i.test(cell) && !/\.\d+\.\d+$/.test(cell));
  if (votes.length > 0) return shareOf(votes, (point) => point) >= 0.5 ? "." : ",";
  if (marked.length === 0) return undefined;

  const withComma = marked.find((cell) => cell.includes(","));
  const mayGroup = shareOf(numbers, (cell) => /^[+-]?\d{2,3}$/.test(cell)) > 0.02;
  if (!withComma && !(delimiter === ";" && mayGroup)) return ".";
  if (withComma && delimiter === ";" && !mayGroup) return ",";
  throw new InputError(
    `${name}: in ${withComma ?? marked[0]} the mark may begin a fraction or group thousands. Name the decimal mark with --decimal comma or --decimal point.`,
  );
}
