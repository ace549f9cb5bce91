import * as z from "zod";
import type { SurrogateMethod } from "../model/ensemble.js";
import { checkOptions } from "../model/options.js";
import { portable } from "../model/recipe.js";
import { shuffleInPlace } from "../signal/random.js";

/** Null hypothesis: independent noise. The same values in a random order (Scheinkman and LeBaron 1989). */
export function shuffle(options: Record<string, never> = {}): SurrogateMethod {
  return portable(checkOptions("shuffle", z.strictObject({}), options), {
    name: "shuffle",
    prepare: (series) => (random) => shuffleInPlace(series.slice(), random),
  });
}
