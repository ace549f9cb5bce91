import type { Run } from "../src/model/output.js";
import { counted } from "../src/model/text.js";
import type { SavedOutput } from "./saved-line.js";

export interface RunTracker {
  /** Takes the lines of one input after another. */
  add(line: SavedOutput, inputName: string): void;
  /** A sentence for each run over files that lacks some of what it set out to do. */
  shortfalls(): string[];
}

interface Progress {
  readonly inputName: string;
  readonly planned: number;
  readonly sources: Set<string>;
  finished: boolean;
}

function shortfallOf({ inputName, planned, sources, finished }: Progress): string[] {
  const share = `${sources.size} of ${counted(planned, "recording")}`;
  if (finished)
    return sources.size < planned
      ? [`${inputName} has readings of only ${share}: the run got none from the rest.`]
      : [];
  return [
    `${inputName} is from a run that was interrupted, or is still going: it has readings of ${share}, and the last may be incomplete. Finish it with analyze --resume.`,
  ];
}

/** Only a run line with `batch` promises a summary, so live streams and older files are never called interrupted. */
export function runTracker(): RunTracker {
  // Copies of one run, such as a part of it and the whole, have the same run line and count together.
  const runs = new Map<string, Progress>();
  let current: { readonly inputName: string; readonly progress: Progress } | undefined;

  function begin(run: Run, inputName: string): typeof current {
    if (!run.batch) return undefined;
    const key = JSON.stringify(run);
    const progress = runs.get(key) ?? { inputName, planned: run.batch.recordings, sources: new Set(), finished: false };
    runs.set(key, progress);
    return { inputName, progress };
  }

  return {
    add(line, inputName) {
      if (line.type === "run") current = begin(line, inputName);
      if (current?.inputName !== inputName) return;
      if (line.type === "reading") current.progress.sources.add(line.source);
      if (line.type === "summary") current.progress.finished = true;
    },
    shortfalls: () => [...runs.values()].flatMap(shortfallOf),
  };
}
