import { readSavedReadings } from "../../../sources/saved-readings.js";
import type { Run } from "../../../src/model/output.js";
import type { Reading } from "../../../src/model/reading.js";
import { reportError, warn } from "../common/messages.js";

export interface SavedInputHandlers {
  onRun(run: Run): void;
  onReading(reading: Reading, input: string): void;
}

/** The seed changes which surrogates are drawn, but not what they mean. */
const settingsOf = ({ profile }: Run): string => JSON.stringify({ ...profile, seed: undefined });

/**
 * Reads files of saved readings in turn, and warns of what makes pooling them doubtful.
 * Among several, a bad one is reported and the rest are still read.
 */
export async function readSavedInputs(
  paths: readonly string[],
  { onRun, onReading }: SavedInputHandlers,
): Promise<void> {
  const [settings, inputOf, repeated] = [new Set<string>(), new Map<string, string>(), new Set<string>()];
  const failures: unknown[] = [];
  for (const path of paths) {
    try {
      for await (const output of readSavedReadings(path, { onWarning: warn })) {
        if (output.type === "run") {
          settings.add(settingsOf(output));
          onRun(output);
        } else if (output.type === "reading") {
          if ((inputOf.get(output.source) ?? path) !== path) repeated.add(output.source);
          inputOf.set(output.source, path);
          onReading(output, path);
        }
      }
    } catch (error) {
      failures.push(error);
    }
  }
  const fatal = failures.length === paths.length ? failures.pop() : undefined;
  for (const failure of failures) reportError(failure);
  if (fatal) throw fatal;
  if (settings.size > 1)
    warn("The readings come from runs with different parameters, which can make a difference by itself.");
  const [example] = repeated;
  if (example !== undefined) {
    warn(`${example} has readings in several inputs. They count as one recording, except in the sets of --by input.`);
  }
}
