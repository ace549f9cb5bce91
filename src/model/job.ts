import type { SurrogateMethod } from "./ensemble.js";
import type { Measure, SeriesContext } from "./measure.js";
import type { PairMeasure, PairMethod } from "./pair.js";
import type { MeasureResult } from "./reading.js";
import type { Recipe } from "./recipe.js";

/** One window's work. With recipes alone it is plain data and can cross a thread or a network. */
export interface Job<Given = never> {
  /** Of a pair: the first channel's window, and then the second's. */
  readonly samples: Float64Array;
  /** The window before levelling, for the measures that have no test. */
  readonly unlevelled?: Float64Array;
  readonly context: SeriesContext;
  readonly method: Recipe | Extract<Given, SurrogateMethod>;
  /** Present in the job of a pair, and only there. */
  readonly pairMethod?: Recipe | Extract<Given, PairMethod>;
  /** A job takes those of its kind: measures of one channel, or of pairs. */
  readonly measures: readonly (Recipe | Extract<Given, Measure | PairMeasure>)[];
  readonly count: number;
  /** The seed and the segment's hash. With its own number they give each surrogate its random stream. */
  readonly keys: readonly number[];
  /** Whether to run the surrogate-range stationarity test. */
  readonly gated: boolean;
  /** Tests stop once their verdict is known, but for those of these measures. */
  readonly stopEarly?: { readonly except: readonly string[] };
}

/** A job that may hold a user's own functions, and so stays on its thread. */
export type LocalJob = Job<Measure | PairMeasure | SurrogateMethod | PairMethod>;

export interface Outcome {
  readonly measures: Record<string, MeasureResult>;
  /** Why the window failed the stationarity test, if it did. */
  readonly nonstationary?: string;
}

/** Somewhere to run jobs. */
export interface Executor {
  /** How many jobs one pipeline should keep in hand for every worker to stay busy. */
  readonly concurrency: number;
  /** A rejection makes a `failed` reading, except for a `PhasewatchError`, which ends the run. */
  run(job: Job, signal: AbortSignal): Promise<Outcome>;
  close(): Promise<void>;
}
