import type { MonoTypeOperatorFunction } from "rxjs";
import * as z from "zod";
import { checkOptions } from "../src/model/options.js";
import type { Segment } from "../src/model/segment.js";
import { matchEndpoints, TRIM_RULES, type TrimRule } from "../src/signal/endpoints.js";
import { mapMeasurable } from "./map-measurable.js";

export interface TrimOptions {
  /** Default `mismatch`. */
  readonly rule?: TrimRule;
}

const schema = z.strictObject({ rule: z.enum(TRIM_RULES).default("mismatch") });

/**
 * Moves each window within its slack to where its ends match, and drops the slack.
 * A Fourier surrogate treats the window as periodic, and turns a jump between the ends into false high frequencies.
 */
export function trimEndpoints(options: TrimOptions = {}): MonoTypeOperatorFunction<Segment> {
  const { rule } = checkOptions("trimEndpoints", schema, options);
  return mapMeasurable(({ samples, unlevelled, length, start, samplingRate, notes = [] }) => {
    const { offset, note } = matchEndpoints(rule, samples, length);
    return {
      samples: samples.slice(offset, offset + length),
      ...(unlevelled && { unlevelled: unlevelled.slice(offset, offset + length) }),
      start: start + offset / samplingRate,
      ...(note && { notes: [...notes, note] }),
    };
  }, "trimEndpoints");
}
