import { MEASURES, PAIR_MEASURES } from "../measures/catalogue.js";
import { buildFrom, type Catalogue } from "../model/catalogue.js";
import type { SurrogateMethod } from "../model/ensemble.js";
import { messageOf, UsageError } from "../model/errors.js";
import type { LocalJob } from "../model/job.js";
import type { Measure } from "../model/measure.js";
import type { PairMeasure, PairMethod } from "../model/pair.js";
import type { Recipe } from "../model/recipe.js";
import { METHODS, PAIR_METHODS } from "../surrogates/catalogue.js";
import { LEVELLED, levelled } from "../surrogates/levelled.js";
import { isolatedMeasure, isolatedMethod, isolatedPairMeasure, isolatedPairMethod } from "./isolate.js";
import { joinedMethod, onJoined } from "./pairs.js";

const MOST_BUILT = 256;
/** Built-in parts keep nothing between windows, and checking their options anew for each would take a tenth of a job. */
const built = new Map<string, unknown>();

async function fromRecipe<Value>(recipe: Recipe, kind: string, catalogue: Catalogue<Value>): Promise<Value> {
  if (!("module" in recipe)) {
    const key = JSON.stringify([kind, recipe]);
    if (built.size > MOST_BUILT) built.clear();
    if (!built.has(key)) built.set(key, buildFrom(catalogue, kind, recipe.name, recipe.options));
    return built.get(key) as Value;
  }
  try {
    const loaded = (await import(/* @vite-ignore */ /* webpackIgnore: true */ recipe.module)).default;
    return typeof loaded === "function" ? loaded(recipe.options) : loaded;
  } catch (error) {
    throw new UsageError(`Cannot load the ${kind} ${recipe.module}: ${messageOf(error).split("\n")[0]}`);
  }
}

const TAILS: readonly unknown[] = ["lower", "upper", "both", "none"];

const ALL_MEASURES: Catalogue<Measure | PairMeasure> = { ...MEASURES, ...PAIR_MEASURES };

const whatIs = (given: Recipe | { readonly name: string }): string =>
  "module" in given ? `The default export of ${given.module}` : given.name;

export async function reviveMeasure(given: Recipe | Measure | PairMeasure): Promise<Measure | PairMeasure> {
  const measure: Partial<Measure & PairMeasure> | undefined =
    "of" in given || "ofPair" in given ? given : await fromRecipe(given, "measure", ALL_MEASURES);
  if (typeof measure?.name === "string" && TAILS.includes(measure.tail)) {
    if (typeof measure.of === "function") return isolatedMeasure(measure as Measure);
    if (typeof measure.ofPair === "function") return isolatedPairMeasure(measure as PairMeasure);
  }
  throw new UsageError(
    `${whatIs(given)} is not a measure: it needs a name, a tail (${TAILS.join(", ")}) and a function "of", or "ofPair" for two channels.`,
  );
}

export async function reviveMethod(given: Recipe | SurrogateMethod): Promise<SurrogateMethod> {
  if ("options" in given && "name" in given && given.name === LEVELLED && !("prepare" in given)) {
    const { method: inner, ...options } = given.options;
    return levelled(await reviveMethod(inner as Recipe), options);
  }
  const method: Partial<SurrogateMethod> | undefined =
    "prepare" in given ? given : await fromRecipe(given, "surrogate method", METHODS);
  if (typeof method?.prepare === "function") return isolatedMethod(method as SurrogateMethod);
  throw new UsageError(`${whatIs(given)} is not a surrogate method: it needs a name and a function "prepare".`);
}

export async function revivePairMethod(given: Recipe | PairMethod): Promise<PairMethod> {
  const method: Partial<PairMethod> | undefined =
    "preparePair" in given ? given : await fromRecipe(given, "surrogate method for pairs", PAIR_METHODS);
  if (typeof method?.preparePair === "function") return isolatedPairMethod(method as PairMethod);
  throw new UsageError(
    `${whatIs(given)} is not a surrogate method for pairs: it needs a name and a function "preparePair".`,
  );
}

/** The method that makes a job's surrogates. */
export async function methodFor({ method, pairMethod }: LocalJob): Promise<SurrogateMethod> {
  const single = await reviveMethod(method);
  return pairMethod ? joinedMethod(await revivePairMethod(pairMethod), single) : single;
}

/** Those of a job's measures that are of its kind. */
export async function measuresFor({ measures, pairMethod }: LocalJob): Promise<Measure[]> {
  const all = await Promise.all(measures.map(reviveMeasure));
  return all.flatMap((measure) => {
    if ("of" in measure) return pairMethod ? [] : [measure];
    return pairMethod ? [onJoined(measure)] : [];
  });
}
