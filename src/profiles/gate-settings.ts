import { z } from "zod";

export const gateSchema = z.strictObject({
  mode: z.enum(["off", "flag", "drop"]).default("flag"),
  test: z.enum(["surrogateRange"]).default("surrogateRange"),
});
