import { inputNameOf, readSavedLines } from "../../../sources/saved-readings.js";
import { runTracker } from "../../../sources/saved-runs.js";
import type { Run } from "../../../src/model/output.js";
import { reportError, warn } from "./messages.js";
import { onceFilter, type SourcedOutput } from "./saved-once.js";

/** Where a saved line is from. */
export interface Origin {
  /** The file of readings. */
  readonly input: string;
  /** From 1. Tells apart the recordings under one `source`; within one take, each channel's time rises. */
  readonly take: number;
}

/**
 * Reads files of saved readings in turn, and gives each window and alarm once. Among several files a bad one is
 * reported, and the rest are still read. `notes` are the warnings given about repeated windows and unfinished runs.
 * With `apart`, a window counts once in each file.
 */
export async function readSavedInputs(
  paths: readonly string[],
  onOutput: (output: Run | SourcedOutput, origin: Origin) => void,
  { apart = false } = {},
): Promise<{ readonly notes: string[] }> {
  const runs = runTracker();
  const failures: unknown[] = [];
  const repeats: string[] = [];
  let input = "";

  /** A fault of the file ends its lines. One that `onOutput` throws ends the command. */
  async function* linesOf(path: string): ReturnType<typeof readSavedLines> {
    try {
      yield* readSavedLines(path, warn);
    } catch (error) {
      failures.push(error);
    }
  }

  // Standard input can be read only once.
  const inputs = paths.filter((path, at) => path !== "-" || paths.indexOf(path) === at);
  for (const group of apart ? [...new Set(inputs)].map((path) => inputs.filter((other) => other === path)) : [inputs]) {
    const once = onceFilter((output, take) => onOutput(output, { input, take }));
    for (input of group) {
      for await (const line of linesOf(input)) {
        runs.add(line, inputNameOf(input));
        if (line.type === "run") {
          once.turnTo(line);
          onOutput(line, { input, take: 1 });
        } else if (line.type !== "summary") once.add(line);
      }
      once.turnTo();
    }
    repeats.push(...once.notes());
  }
  const fatal = failures.length === inputs.length ? failures.pop() : undefined;
  for (const failure of failures) reportError(failure);
  if (fatal) throw fatal;
  const notes = [...runs.shortfalls(), ...repeats];
  for (const note of notes) warn(note);
  return { notes };
}
