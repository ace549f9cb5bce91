import * as z from "zod";
import type { SurrogateMethod } from "../model/ensemble.js";
import { checkOptions } from "../model/options.js";
import { portable, recipeOf } from "../model/recipe.js";
import { type IaaftOptions, iaaft } from "./iaaft.js";

const schema = z.looseObject({ exact: z.literal("spectrum").default("spectrum") });

/** `iaaft({ exact: "spectrum" })` under a name of its own, which `--method` can choose. */
export function iaaftSpectrum(options: IaaftOptions = {}): SurrogateMethod {
  const method = iaaft(checkOptions("iaaftSpectrum", schema, options));
  return portable(recipeOf(method)?.options ?? {}, { ...method, name: "iaaftSpectrum" });
}
