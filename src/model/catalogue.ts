import { UsageError } from "./errors.js";
import type { Options } from "./recipe.js";

/** The built-in measures, surrogate methods or profiles, by name. Each factory validates its own options. */
export type Catalogue<Value> = Readonly<Record<string, (options: never) => Value>>;

export function buildFrom<Value>(
  catalogue: Catalogue<Value>,
  kind: string,
  name: string,
  options: Options = {},
): Value {
  if (!Object.hasOwn(catalogue, name)) {
    throw new UsageError(`There is no ${kind} "${name}". Choose from ${Object.keys(catalogue).join(", ")}.`);
  }
  return catalogue[name](options as never);
}
