import * as z from "zod";

export const gateSchema = z.strictObject({
  mode: z.enum(["off", "flag", "drop"]).default("flag"),
  test: z.enum(["surrogateRange", "bins"]).default("surrogateRange"),
  // These two belong to the bin test.
  binSeconds: z.number().positive().default(1),
  form: z.enum(["autocorrelation", "normality"]).default("autocorrelation"),
});
