import { InputError } from "../../../src/model/errors.js";
import { openInput } from "../byte-input.js";
import type { ByteInput } from "../input.js";
import { linesOf } from "./lines.js";

const MOST_CHARACTERS = 16_000_000;

/** All lines of a text that goes with a recording, in any encoding. `advice` ends the error for one that is too long. */
export async function allLines(input: ByteInput, advice = ""): Promise<string[]> {
  const batches: (readonly string[])[] = [];
  let characters = 0;
  // Only numbers and English words matter in such texts, so a guessed code page deserves no warning.
  for await (const { lines } of linesOf(input, { warn() {} })) {
    batches.push(lines);
    characters += lines.reduce((sum, line) => sum + line.length + 1, 0);
    if (characters > MOST_CHARACTERS) {
      throw new InputError(`${input.name} is over ${MOST_CHARACTERS} characters, too long${advice || "."}`);
    }
  }
  return batches.flat();
}

export async function readSmallText(path: string, advice?: string): Promise<string[]> {
  const input = await openInput(path, () => {});
  return allLines(input, advice).finally(input.close);
}
