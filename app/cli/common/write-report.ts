import { dirname } from "node:path";
import type { Seizure, SeizureEvent } from "../../../src/model/alarm.js";
import { InputError, messageOf } from "../../../src/model/errors.js";
import type { Output } from "../../../src/model/output.js";
import { reportBuilder } from "../../pages/report/builder.js";
import { type EventFinder, findEvents } from "./find-events.js";
import { warn } from "./messages.js";
import { openOutput } from "./output.js";
import { sampleReader } from "./report-samples.js";

export interface WriteReportOptions {
  /** The seizures to mark: a file, or a folder of files named like the recordings. */
  readonly eventsPath?: string;
  /** Inputs, which the report must not overwrite. */
  readonly protectedPaths?: readonly string[];
  /** Sentences for the top of the page. */
  readonly notes?: readonly string[];
  /** Whether to read the recordings again for the EEG around alarms and seizures. Default true. */
  readonly traces?: boolean;
}

export interface ReportCollector {
  add(output: Output | SeizureEvent): void;
  /** `-` is standard output. */
  write(path: string, options?: WriteReportOptions): Promise<void>;
}

/** Among several recordings, one without events is shown without them. */
async function seizuresOf(sources: readonly string[], finder: EventFinder): Promise<Map<string, Seizure[]>> {
  const seizures = new Map<string, Seizure[]>();
  const faults: unknown[] = [];
  for (const source of sources) {
    try {
      seizures.set(source, (await finder.eventsOf(source, sources.length === 1)).events);
    } catch (error) {
      faults.push(error);
    }
  }
  if (seizures.size === 0) throw faults[0];
  for (const fault of faults) warn(messageOf(fault));
  return seizures;
}

/** Gathers a run's output as it passes, and writes it as one HTML page. */
export function reportCollector(): ReportCollector {
  const builder = reportBuilder();
  return {
    add: builder.add,
    async write(path, { eventsPath, protectedPaths = [], notes, traces = true } = {}) {
      const sources = builder.sources();
      if (sources.length === 0) throw new InputError(`There are no readings, so ${path} was not written.`);
      const finder = eventsPath === undefined ? undefined : await findEvents([eventsPath], warn);
      const seizures = finder && (await seizuresOf(sources, finder));
      const read = sampleReader([...new Set(protectedPaths.map(dirname))]);
      const page = traces ? await builder.htmlWithEeg(read, seizures, notes) : builder.html(seizures, notes);
      const output = await openOutput(path, [...protectedPaths, ...(finder?.files ?? [])]);
      output.stream.write(page);
      await output.close();
    },
  };
}
