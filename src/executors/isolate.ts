// A user's measure or method works on copies, so that nothing it does reaches the window, the surrogates or another measure.
import type { SurrogateMethod } from "../model/ensemble.js";
import { UsageError } from "../model/errors.js";
import type { DescribedGenerator } from "../model/generator.js";
import type { Measure, MeasureContext } from "../model/measure.js";
import type { PairMeasure, PairMethod } from "../model/pair.js";
import { recipeOf } from "../model/recipe.js";

/** Users' measures may share a pass with each other, but not with the built-in ones. */
function ownContext(context: MeasureContext): MeasureContext {
  return { ...context, once: (key, compute) => context.once(`user ${key}`, compute) };
}

export function isolatedMeasure(measure: Measure): Measure {
  if (recipeOf(measure)) return measure;
  const { name, tail, parts } = measure;
  return {
    name,
    tail,
    parts,
    of: (series, context) => measure.of(series.slice(), ownContext(context)),
    forWindow:
      measure.forWindow &&
      ((window, context) => isolatedMeasure(measure.forWindow?.(window.slice(), ownContext(context)) ?? measure)),
    conclude:
      measure.conclude &&
      ((result, { window, firstSurrogate, context }) =>
        measure.conclude?.(result, {
          window: window.slice(),
          firstSurrogate: firstSurrogate?.slice(),
          context: { ...context },
        }) ?? result),
  };
}

/** A copy of what a method returned, which must be as long as the window. */
function checkedSeries(name: string, given: ArrayLike<number> | undefined, length: number): Float64Array {
  if (given?.length === length) return Float64Array.from(given);
  throw new UsageError(
    `The surrogate method ${name} must return ${length} samples, as the window has; got ${given?.length ?? "none"}.`,
  );
}

export function isolatedMethod(method: SurrogateMethod): SurrogateMethod {
  if (recipeOf(method)) return method;
  const { name } = method;
  return {
    name,
    prepare(series, context) {
      const generate: DescribedGenerator = method.prepare(series.slice(), { ...context });
      const next: DescribedGenerator = (random) => checkedSeries(name, generate(random), series.length);
      return Object.assign(next, { details: generate.details });
    },
    asMeasured: (window, context) =>
      checkedSeries(name, method.asMeasured?.(window.slice(), { ...context }) ?? window, window.length),
  };
}

export function isolatedPairMeasure(measure: PairMeasure): PairMeasure {
  if (recipeOf(measure)) return measure;
  const { name, tail } = measure;
  return {
    name,
    tail,
    ofPair: (first, second, context) => measure.ofPair(first.slice(), second.slice(), ownContext(context)),
  };
}

export function isolatedPairMethod(method: PairMethod): PairMethod {
  if (recipeOf(method)) return method;
  const { name } = method;
  return {
    name,
    preparePair(first, second, context) {
      const generate = method.preparePair(first.slice(), second.slice(), { ...context });
      return (random) => {
        const given = generate(random);
        return [checkedSeries(name, given?.[0], first.length), checkedSeries(name, given?.[1], second.length)];
      };
    },
  };
}
