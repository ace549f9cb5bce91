import type { SeriesContext } from "./measure.js";
import type { PairMethod } from "./pair.js";
import type { Random } from "./random.js";
import type { ModuleReference } from "./recipe.js";
import type { Segment } from "./segment.js";

export type { Random };

/** A way to draw series that share with a window what a null hypothesis says matters. */
export interface SurrogateMethod {
  readonly name: string;
  /** Does the work that all surrogates of `series` share. The generator may reuse the array that it returns. */
  prepare(series: Float64Array, context: SeriesContext): (random: Random) => Float64Array;
  /** For a method that ends by treating its surrogates in some way: the window, treated alike, in an array of its own. */
  asMeasured?(window: Float64Array, context: SeriesContext): Float64Array;
}

/** The recipe for a window's surrogates. They are generated where they are measured. */
export interface Ensemble {
  readonly segment: Segment;
  readonly method: SurrogateMethod | ModuleReference;
  /** For the segment of a pair. Its window, and each surrogate, is then the first channel followed by the second. */
  readonly pairMethod?: PairMethod | ModuleReference;
  readonly count: number;
  readonly seed: number;
  /** Generates here the very surrogates that the measures see, each in an array of its own. */
  surrogates(): AsyncIterable<Float64Array>;
  /** The very window that the tested measures see, in an array of its own. `fanOutSurrogates` always provides this. */
  window?(): Promise<Float64Array>;
}
