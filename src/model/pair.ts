import type { MeasureContext, MeasureValue, SeriesContext } from "./measure.js";
import type { Random } from "./random.js";
import type { Tail } from "./reading.js";

/** Two channels' samples over the same stretch of time. */
export type SeriesPair = readonly [Float64Array, Float64Array];

/** A statistic of two channels. */
export interface PairMeasure {
  readonly name: string;
  /** `none`: the value is reported without surrogates. */
  readonly tail: Tail | "none";
  /** Must neither change nor keep the series. */
  ofPair(first: Float64Array, second: Float64Array, context: MeasureContext): MeasureValue;
}

/** A way to draw pairs that share with two windows what a null hypothesis says matters. */
export interface PairMethod {
  readonly name: string;
  /** Does the work that all surrogates of the pair share. The generator may reuse the arrays that it returns. */
  preparePair(first: Float64Array, second: Float64Array, context: SeriesContext): (random: Random) => SeriesPair;
}
