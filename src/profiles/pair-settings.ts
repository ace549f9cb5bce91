import * as z from "zod";

export const pairsSchema = z.union([z.enum(["neighbours", "all"]), z.array(z.tuple([z.string(), z.string()])).min(1)], {
  error: 'must be "neighbours", "all" or a list of pairs such as [["F3", "F4"]]',
});

export type Pairs = z.output<typeof pairsSchema>;

/** What is measured where pairs are asked for, but no measure of pairs. */
export const USUAL_PAIR_MEASURES = ["interdependence", "phaseCoherence"];
