import { InputError } from "../../src/model/errors.js";
import { openInput } from "../files/byte-input.js";
import { readAnnotations } from "../files/describe-recording.js";
import { allLines, readSmallText } from "../files/text/small-text.js";
import { hasEntryFor, isSummaryEntry, readSummary } from "./chb-summary.js";
import { isEventHeading, readEventTable } from "./event-table.js";
import { type Events, seizuresAmong } from "./marks.js";
import { isTuh, readTuh } from "./tuh.js";

export interface EventOptions {
  /** The recording's path, which picks its entry from a summary of several. */
  readonly recording?: string;
  /** Told when a file has labels but none is a seizure. Default: `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
}

/** The first bytes of EDF, BDF, XDF and a BrainVision header. */
const RECORDING = /^(0[ \0]{7}|\xffBIOSEMI|XDF:|.{0,3}Brain ?Vision)/;
/** A row that begins with a spreadsheet's error, such as `#VALUE!`, is no comment. */
const COMMENT = /^#(?![A-Z][A-Z/0]+[!?]?[\t;,])/;
const KINDS =
  "Give a TSV file with the columns onset and duration, an EDF+ file, or the marks of CHB-MIT, Siena or TUH.";

const TOO_LONG = ` for events. ${KINDS}`;

/** The seizures marked in a SzCORE or BIDS table, a recording's annotations, or the files of CHB-MIT, Siena or TUH, told by content. */
export async function readEvents(path: string, options: EventOptions = {}): Promise<Events> {
  const { recording, onWarning = (message) => process.emitWarning(message, "PhasewatchWarning") } = options;
  const input = await openInput(path, onWarning);
  try {
    if (RECORDING.test(input.head.toString("latin1"))) {
      const { annotations, durationSeconds } = await readAnnotations(path, { onWarning });
      if (annotations.length === 0) onWarning(`${input.name} has no annotations, so it counts as free of seizures.`);
      return { events: seizuresAmong(annotations, input.name, onWarning), ...(durationSeconds && { durationSeconds }) };
    }
    const all = await allLines(input, TOO_LONG);
    if (isTuh(all)) return readTuh(all, input.name, onWarning);
    const lines = all.map((line) => (COMMENT.test(line) ? "" : line));
    if (lines.some(isSummaryEntry)) return readSummary(lines, input.name, recording, onWarning);
    if (lines.some(isEventHeading)) return readEventTable(lines, input.name, onWarning);
    throw new InputError(`${input.name} holds no events that can be read. ${KINDS}`);
  } finally {
    input.close();
  }
}

/** Whether a file is a summary or list with an entry for this recording. */
export async function summaryLists(path: string, recording: string): Promise<boolean> {
  return hasEntryFor(await readSmallText(path, TOO_LONG), recording);
}
