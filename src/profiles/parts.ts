import { MEASURES } from "../measures/catalogue.js";
import { buildFrom, type Catalogue } from "../model/catalogue.js";
import type { SurrogateMethod } from "../model/ensemble.js";
import type { Measure } from "../model/measure.js";
import type { ModuleReference } from "../model/recipe.js";
import { METHODS } from "../surrogates/catalogue.js";
import type { Profile } from "./profile.js";

const isUrl = (name: string): boolean => /^[a-z]+:/.test(name);

function partOf<Value>(
  { parameters }: Profile,
  catalogue: Catalogue<Value>,
  kind: string,
  name: string,
): Value | ModuleReference {
  const options = Object.hasOwn(parameters, name) ? parameters[name] : {};
  return isUrl(name) ? { module: name, options } : buildFrom(catalogue, kind, name, options);
}

export function measuresOf(profile: Profile): (Measure | ModuleReference)[] {
  return profile.measures.map((name) => partOf(profile, MEASURES, "measure", name));
}

export function methodOf(profile: Profile): SurrogateMethod | ModuleReference {
  return partOf(profile, METHODS, "surrogate method", profile.surrogates.method);
}
