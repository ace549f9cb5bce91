export type Options = Readonly<Record<string, unknown>>;

/** A user's measure or surrogate method: the default export of a module, or a function there of `options`. */
export interface ModuleReference {
  readonly module: string | URL;
  readonly options?: Options;
}

/** How another thread or machine builds a measure or a surrogate method again. */
export type Recipe =
  { readonly name: string; readonly options: Options } | { readonly module: string; readonly options: Options };

// Kept beside the values, not in them: a copy with another function in it must not pass for the original.
const recipes = new WeakMap<object, Recipe>();

/** Marks a built-in value as one that its catalogue builds again from its name and these resolved options. */
export function portable<Value extends { readonly name: string }>(options: Options, value: Value): Value {
  recipes.set(value, { name: value.name, options });
  return value;
}

export function isModuleReference(value: object): value is ModuleReference {
  return "module" in value;
}

/** Undefined for a user's own function, which cannot leave its thread. */
export function recipeOf(value: object): Recipe | undefined {
  return isModuleReference(value) ? { module: String(value.module), options: value.options ?? {} } : recipes.get(value);
}
