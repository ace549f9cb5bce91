import * as z from "zod";
import type { DetectorSettings } from "../model/alarm-rules.js";

/** As `npm run bench -- detector` fits them. docs/monitoring.md has what they do on patients who were left out. */
export const FITTED_DETECTOR: DetectorSettings = {
  threshold: 2.66,
  weights: { sustainedLineLength: 0.3, sustainedRhythm: 0.3, lineLength: 0.39 },
};

export const detectorSchema = z.strictObject({
  threshold: z.number().positive().default(FITTED_DETECTOR.threshold),
  weights: z.record(z.string().min(1), z.number()).default(FITTED_DETECTOR.weights),
});
