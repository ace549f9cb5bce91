import * as z from "zod";

export const indicatorsSchema = z.strictObject({
  windows: z.int().min(1).max(10_000).default(8),
  determinism: z.array(z.string()).default(["predictionError"]),
  nonlinearity: z.array(z.string()).default(["slopeAsymmetry"]),
});
