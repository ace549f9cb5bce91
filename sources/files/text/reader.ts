import { InputError } from "../../../src/model/errors.js";
import { type ByteInput, bytesAt } from "../byte-input.js";
import type { Contents, ReaderOptions } from "../reader.js";

const cellsOf = (line: string): string[] => line.trim().split(/\s*[,;]\s*|\s+/);

/** Columns of numbers. */
export async function readText(input: ByteInput, { rate }: ReaderOptions): Promise<Contents> {
  const first = cellsOf((await bytesAt(input, 0, 65_536)).toString().split("\n")[0]);
  const named = first.some((cell) => Number.isNaN(Number(cell)));
  if (input.head.includes(0)) throw new InputError(`${input.name} is in a format that Phasewatch does not read.`);
  return {
    format: "text",
    channels: first.map((cell) => ({ label: named ? cell : undefined, samplingRate: rate ?? Number.NaN })),
    async *blocks({ picks }) {
      let rest = "";
      let index = named ? -1 : 0;
      const blockOf = (lines: string[]): { index: number[]; data: Float64Array[] } => {
        const all = lines.filter((line) => line.trim()).map(cellsOf);
        const rows = all.slice(index < 0 ? 1 : 0);
        const start = Math.max(0, index);
        index += all.length;
        return {
          index: picks.map(() => start),
          data: picks.map((c) => Float64Array.from(rows, (row) => Number(row[c]))),
        };
      };
      for await (const piece of input.bytes()) {
        const lines = (rest + piece.toString("latin1")).split("\n");
        rest = lines.pop() ?? "";
        yield blockOf(lines);
      }
      yield blockOf([rest]);
    },
  };
}
