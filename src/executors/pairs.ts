// A pair travels as one series, the first channel followed by the second, so that it takes the path of any window.
import type { SurrogateMethod } from "../model/ensemble.js";
import type { Measure, SeriesContext } from "../model/measure.js";
import type { PairMeasure, PairMethod, SeriesPair } from "../model/pair.js";

export function joined(first: Float64Array, second: Float64Array): Float64Array {
  const both = new Float64Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

function halves(both: Float64Array): SeriesPair {
  return [both.subarray(0, both.length / 2), both.subarray(both.length / 2)];
}

export function onJoined(measure: PairMeasure): Measure {
  return { name: measure.name, tail: measure.tail, of: (both, context) => measure.ofPair(...halves(both), context) };
}

/** Each channel of the window and of its surrogates ends as it would under `single`: levelled, if that levels. */
export function joinedMethod(method: PairMethod, single: SurrogateMethod): SurrogateMethod {
  const finished = (pair: SeriesPair, context: SeriesContext): Float64Array => {
    const [first, second] = pair.map((series) => single.asMeasured?.(series, context) ?? series);
    return joined(first, second);
  };
  return {
    name: method.name,
    prepare(both, context) {
      const generate = method.preparePair(...halves(both), context);
      return (random) => finished(generate(random), context);
    },
    asMeasured: (both, context) => finished(halves(both), context),
  };
}
