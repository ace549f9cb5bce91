import type { Seizure } from "../../src/model/alarm.js";
import type { Annotation } from "../../src/model/chunk.js";
import { seizureMark } from "./seizure-label.js";

/** The seizures of one recording, in order of onset. */
export interface Events {
  readonly events: Seizure[];
  /** The recording's length, where the file states it. */
  readonly durationSeconds?: number;
}

const MOST_LISTED = 8;
/** A marker of a moment lasts one sample in BrainVision, and in tables that were made from it. */
const POINT_SECONDS = 0.1;
const BACKGROUND = /^(bckg|background)$/i;

/** Picks the seizures among annotations. A mark of an end closes the seizure before it, if that marks only a moment. */
export function seizuresAmong(
  annotations: readonly Annotation[],
  name: string,
  warn: (message: string) => void,
): Seizure[] {
  const seizures: Seizure[] = [];
  for (const { onset, duration, text } of annotations.toSorted((a, b) => a.onset - b.onset)) {
    const mark = seizureMark(text);
    const open = seizures.at(-1);
    if (mark === "start") seizures.push({ onset, duration });
    else if (mark === "end" && !open)
      warn(`${name} marks the end of a seizure at ${onset} s, but not its start. It is left out.`);
    else if (mark === "end" && open && open.duration <= POINT_SECONDS)
      seizures.splice(-1, 1, { ...open, duration: onset - open.onset });
  }
  const others = [...new Set(annotations.map(({ text }) => text))].filter((text) => !BACKGROUND.test(text));
  if (seizures.length === 0 && others.length > 0) {
    const listed = `${others.slice(0, MOST_LISTED).join(", ")}${others.length > MOST_LISTED ? ", …" : ""}`;
    warn(`${name} marks no seizure: none of its labels (${listed}) says sz, seizure or ictal.`);
  }
  return seizures;
}
