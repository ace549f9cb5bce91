import type { Alarm } from "./alarm.js";
import type { Reading } from "./reading.js";
import type { Summary } from "./summary.js";

/** The version of the saved-readings format. */
export const READINGS_VERSION = 1;

/** The first line of saved readings: every resolved parameter, so that the result can be repeated. */
export interface Run<Parameters = { readonly name: string }> {
  readonly type: "run";
  readonly version: typeof READINGS_VERSION;
  /** The version of Phasewatch that wrote it. */
  readonly software?: string;
  readonly profile: Parameters;
  readonly seed: number;
  /** How the inputs were read: the options that were given, such as the rate. */
  readonly input?: Readonly<Record<string, unknown>>;
  /** What a run over files set out to do. Such a run has finished once a summary follows. */
  readonly batch?: {
    readonly recordings: number;
    /** Of the inputs' names and contents, and of the user's own modules. */
    readonly digest: string;
    /** Computed without the WebAssembly kernels, which round differently. */
    readonly plain?: true;
  };
}

/** Whatever a sink may be given. */
export type Output = Run | Reading | Alarm | Summary;
