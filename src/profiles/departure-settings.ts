import * as z from "zod";

export const departureSchema = z.strictObject({
  referenceSeconds: z.number().min(0).default(0),
  /** Null: every measure that has surrogate values. */
  measures: z.array(z.string().min(1)).min(1).nullable().default(null),
  windows: z.int().min(1).default(2),
});
