import type { MonoTypeOperatorFunction } from "rxjs";
import * as z from "zod";
import { checkOptions } from "../src/model/options.js";
import type { Segment } from "../src/model/segment.js";
import { decimationFactor } from "../src/signal/lengths.js";
import { mapMeasurable } from "./map-measurable.js";

export interface DecimateOptions {
  /** Default 256. */
  readonly toHz?: number;
}

const schema = z.strictObject({ toHz: z.number().positive().default(256) });

/**
 * Keeps one sample in `round(rate / toHz)`, so that cost does not grow with the rate. It does not filter:
 * put `bandPass` before it, and give `segment` the same rate as `decimateToHz`.
 */
export function decimate(options: DecimateOptions = {}): MonoTypeOperatorFunction<Segment> {
  const { toHz } = checkOptions("decimate", schema, options);
  return mapMeasurable(({ samples, length, samplingRate }) => {
    const factor = decimationFactor(samplingRate, toHz);
    if (factor === 1) return {};
    return {
      samples: samples.filter((_, i) => i % factor === 0),
      length: Math.floor(length / factor),
      samplingRate: samplingRate / factor,
    };
  }, "decimate");
}
