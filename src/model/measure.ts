import type { MeasureResult, Tail } from "./reading.js";

/** What is known of a series beyond its samples. */
export interface SeriesContext {
  readonly samplingRate: number;
  /** One converter step, or 0 where the samples have none. */
  readonly resolution: number;
  /** Whether to use the WebAssembly kernels, where the runtime has them. */
  readonly tuned: boolean;
}

/** A number, or why there is none. NaN and infinities count as undefined too. */
export type MeasureValue = number | { readonly reason: string };

export interface MeasureContext extends SeriesContext {
  /** Computes once for the current series, so that several measures can share one pass over it. */
  once<Result>(key: string, compute: () => Result): Result;
}

/** A statistic of a series. */
export interface Measure {
  readonly name: string;
  /** `none`: the value is reported without surrogates. */
  readonly tail: Tail | "none";
  /** A family gives one value for each part, in this order, reported as `name.part`. */
  readonly parts?: readonly string[];
  /** Must neither change nor keep `series`. */
  of(series: Float64Array, context: MeasureContext): MeasureValue | readonly MeasureValue[];
  /** The measure that serves this window and its surrogates, where something is first estimated from the window. */
  forWindow?(window: Float64Array, context: MeasureContext): Measure;
  /** Reworks the finished result, for a measure that is defined by the whole ensemble. */
  conclude?(
    result: MeasureResult,
    ensemble: { window: Float64Array; firstSurrogate?: Float64Array; context: SeriesContext },
  ): MeasureResult;
}

/** Whether a result's name is one of `names`, or a part of a family among them. */
export function belongsTo(name: string, names: readonly string[]): boolean {
  return names.some((each) => name === each || name.startsWith(`${each}.`));
}
