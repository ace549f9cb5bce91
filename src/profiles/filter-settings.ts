import * as z from "zod";

const order = z.int().min(1).max(12);

export const filterSchema = z
  .strictObject({
    lowHz: z.number().positive().nullable().default(null),
    lowOrder: order.default(2),
    highHz: z.number().positive().nullable().default(null),
    highOrder: order.default(4),
  })
  .refine(({ lowHz, highHz }) => lowHz === null || highHz === null || lowHz < highHz, {
    path: ["lowHz"],
    error: "must be below highHz",
  });
