import { shortNames } from "../../../sinks/studies/statistic-text.js";
import type { Seizure, SeizureEvent } from "../../../src/model/alarm.js";
import type { Output, Run } from "../../../src/model/output.js";
import { indicatorsSchema } from "../../../src/profiles/indicator-settings.js";
import type { Profile } from "../../../src/profiles/profile.js";
import { setSummarizer } from "../../../src/studies/set-summary.js";
import { type ReportContents, reportDocument } from "./document.js";
import { excerptsOf, NO_EXCERPTS, type SampleReader } from "./excerpts.js";
import { profileOf } from "./methods.js";
import { paperFigures } from "./paper-figures.js";
import { recordingCollector } from "./recordings.js";

export interface ReportBuilder {
  /** Keeps a few numbers of a reading, never the reading. */
  add(output: Output | SeizureEvent): void;
  /** Those seen so far, each once. */
  sources(): string[];
  /** The page. `seizures` holds the marked seizures of those sources for which they are known. */
  html(seizures?: ReadonlyMap<string, readonly Seizure[]>, notes?: readonly string[]): string;
  /** The same, with the EEG around alarms and seizures. */
  htmlWithEeg(read: SampleReader, ...rest: Parameters<ReportBuilder["html"]>): Promise<string>;
}

export function reportBuilder(): ReportBuilder {
  const runs = new Map<string, Run>();
  const collector = recordingCollector();
  const summarizer = setSummarizer();
  const figures = paperFigures();
  const defaultFeeds = indicatorsSchema.parse({});
  let profile: Profile | undefined;

  function contentsOf(
    seizures?: ReadonlyMap<string, readonly Seizure[]>,
    notes: readonly string[] = [],
  ): ReportContents {
    const names = shortNames(collector.recordings.map(({ source }) => source));
    const recordings = collector.recordings.map((recording, n) => ({
      ...recording,
      name: recording.take > 1 ? `${names[n]} (${recording.take})` : names[n],
      seizures: seizures?.get(recording.source),
    }));
    const summaries = summarizer.summaries();
    return {
      runs: [...runs.values()],
      recordings,
      summaries,
      figures: figures.figures(),
      notes,
      excerpts: NO_EXCERPTS,
    };
  }

  return {
    add(output) {
      if (output.type === "run") {
        runs.set(JSON.stringify(output), output);
        profile = profileOf(output);
        collector.addRun(output);
      } else if (output.type === "alarm") collector.addAlarm(output);
      else if (output.type === "seizure") collector.addSeizure(output);
      else if (output.type === "reading") {
        collector.addReading(output, profile?.indicators ?? defaultFeeds);
        summarizer.add(output);
        figures.add(output, profile?.surrogates.method === "attractorTrajectory");
      }
    },
    sources: () => [...new Set(collector.recordings.map(({ source }) => source))],
    html: (...given) => reportDocument(contentsOf(...given)),
    async htmlWithEeg(read, ...given) {
      const contents = contentsOf(...given);
      return reportDocument({ ...contents, excerpts: await excerptsOf(contents.recordings, read) });
    },
  };
}
