// What a report's document holds for its plots. Each part is JSON, gzipped, in base64, in an element of its own.
import type { Alarm, Seizure } from "../../../src/model/alarm.js";

export const FIGURES_ID = "figures-data";
/** As many as have colours that stay apart. */
export const STATES_A_FIGURE = 8;

/** A channel's readings are a part of their own, so that no one step of opening a long recording takes long. */
export const laneId = (recording: number, channel: number): string => `lane-${recording}-${channel}`;

export const pairsId = (recording: number): string => `pairs-${recording}`;
export const excerptId = (excerpt: number, group: number): string => `eeg-${excerpt}-${group}`;

/** The EEG around one alarm or marked seizure. Each group of its channels is a part of its own. */
export interface ExcerptOutline {
  readonly title: string;
  readonly time: number;
  readonly channels: readonly string[];
  readonly driving: readonly string[];
  readonly alarms: readonly Alarm[];
  readonly seizures?: readonly Seizure[];
}

export interface RecordingOutline {
  readonly name: string;
  readonly simulated: boolean;
  readonly channels: readonly string[];
  readonly alarms: readonly Alarm[];
  /** Whether anything watched for alarms. */
  readonly watched: boolean;
  readonly seizures?: readonly Seizure[];
}

/** A window's value, and the least and the greatest of its surrogates'. */
export type Comparison = readonly [value: number, least: number, greatest: number];

export interface SetComparisons {
  readonly set: string;
  /** `comparisons` is a random sample if there are more windows than a plot can show. */
  readonly windows: number;
  readonly comparisons: readonly Comparison[];
}

export interface Points {
  readonly x: readonly number[];
  readonly y: readonly number[];
}

export interface DifferencePlots {
  readonly title: string;
  readonly ctm: number | null;
  readonly surrogateCtm?: number;
  readonly window: Points;
  readonly surrogate?: Points;
}

export interface StateValues {
  readonly state: string;
  readonly values: readonly number[];
}

/** For each measure, by name. */
export type ByMeasure<Part> = readonly (readonly [measure: string, parts: readonly Part[]])[];

export interface Figures {
  /** Empty where no recording has a course over time to show. */
  readonly recordings: readonly RecordingOutline[];
  readonly excerpts: readonly ExcerptOutline[];
  readonly bySet: ByMeasure<SetComparisons>;
  readonly differencePlots: readonly DifferencePlots[];
  readonly byState: ByMeasure<StateValues>;
}
