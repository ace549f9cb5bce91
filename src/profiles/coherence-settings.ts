import * as z from "zod";
import { type AlarmSettings, rulesOf } from "../model/alarm-rules.js";
import { pairsSchema } from "./pair-settings.js";

/** The name of the result in a reading. */
export const COHERENCE = "phaseCoherence";

export const coherenceSchema = z.strictObject({ pairs: pairsSchema.default("neighbours") });

export type CoherenceSettings = z.output<typeof coherenceSchema>;

/** Coherence is measured when a profile asks for it, or when one of its alarm rules does. */
export function coherenceOf(profile: {
  readonly coherence: CoherenceSettings | null;
  readonly alarms: AlarmSettings | null;
}): CoherenceSettings | null {
  const rules = Object.values(profile.alarms ?? {}).flatMap((set) => (set.enabled ? rulesOf(set) : []));
  return profile.coherence ?? (rules.some(({ feature }) => feature === COHERENCE) ? coherenceSchema.parse({}) : null);
}
