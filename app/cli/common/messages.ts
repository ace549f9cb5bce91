import { codeOf, messageOf, UsageError } from "../../../src/model/errors.js";
import { printable } from "../../../src/model/text.js";

/** One line on standard error. */
export function say(message: string): void {
  // In a terminal, a progress bar and a table may lie at and below the cursor.
  process.stderr.write(`${process.stderr.isTTY ? "\r\u001b[J" : ""}${printable(message)}\n`);
}

export function warn(message: string): void {
  say(`warning: ${message}`);
}

/** Reports an error in one line and sets the exit status. The command may go on with its other inputs. */
export function reportError(error: unknown): void {
  say(`error: ${messageOf(error)}`);
  if (process.env.PHASEWATCH_DEBUG) console.error(error);
  process.exitCode = error instanceof UsageError ? 2 : 1;
}

/** A reader such as `head` may close the pipe when it has seen enough. */
export function endQuietlyWhenOutputCloses(): void {
  process.stdout.on("error", (error) => {
    if (codeOf(error) !== "EPIPE") reportError(`cannot write the output: ${error.message}`);
    process.exit();
  });
  process.stderr.on("error", () => {});
}
