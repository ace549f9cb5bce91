import { MEASURES } from "../measures/catalogue.js";
import { buildFrom, type Catalogue } from "../model/catalogue.js";
import type { SurrogateMethod } from "../model/ensemble.js";
import { messageOf, UsageError } from "../model/errors.js";
import type { Measure } from "../model/measure.js";
import type { Recipe } from "../model/recipe.js";
import { METHODS } from "../surrogates/catalogue.js";
import { LEVELLED, levelled } from "../surrogates/levelled.js";
import { isolatedMeasure, isolatedMethod } from "./isolate.js";

async function fromRecipe<Value>(recipe: Recipe, kind: string, catalogue: Catalogue<Value>): Promise<Value> {
  if (!("module" in recipe)) return buildFrom(catalogue, kind, recipe.name, recipe.options);
  try {
    const loaded = (await import(/* @vite-ignore */ /* webpackIgnore: true */ recipe.module)).default;
    return typeof loaded === "function" ? loaded(recipe.options) : loaded;
  } catch (error) {
    throw new UsageError(`Cannot load the ${kind} ${recipe.module}: ${messageOf(error).split("\n")[0]}`);
  }
}

const TAILS: readonly unknown[] = ["lower", "upper", "both", "none"];

export async function reviveMeasure(given: Recipe | Measure): Promise<Measure> {
  const measure: Partial<Measure> | undefined = "of" in given ? given : await fromRecipe(given, "measure", MEASURES);
  if (typeof measure?.name === "string" && typeof measure.of === "function" && TAILS.includes(measure.tail))
    return isolatedMeasure(measure as Measure);
  const what = "module" in given ? `The default export of ${given.module}` : given.name;
  throw new UsageError(`${what} is not a measure: it needs a name, a tail (${TAILS.join(", ")}) and a function "of".`);
}

export async function reviveMethod(given: Recipe | SurrogateMethod): Promise<SurrogateMethod> {
  if ("options" in given && "name" in given && given.name === LEVELLED && !("prepare" in given)) {
    const { method: inner, ...options } = given.options;
    return levelled(await reviveMethod(inner as Recipe), options);
  }
  const method: Partial<SurrogateMethod> | undefined =
    "prepare" in given ? given : await fromRecipe(given, "surrogate method", METHODS);
  if (typeof method?.prepare === "function") return isolatedMethod(method as SurrogateMethod);
  const what = "module" in given ? `The default export of ${given.module}` : given.name;
  throw new UsageError(`${what} is not a surrogate method: it needs a name and a function "prepare".`);
}
