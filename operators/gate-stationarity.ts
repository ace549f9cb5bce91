import { type MonoTypeOperatorFunction, map } from "rxjs";
import type { Ensemble } from "../src/model/ensemble.js";
import { checkOptions } from "../src/model/options.js";
import type { Segment } from "../src/model/segment.js";
import { gateSchema } from "../src/profiles/gate-settings.js";

export interface GateOptions {
  /** `flag` (the default) marks a nonstationary window and still measures it; `drop` leaves it without measures. */
  readonly mode?: "off" | "flag" | "drop";
  readonly test?: "surrogateRange";
}

/**
 * Marks windows as `nonstationary`. It takes segments or ensembles.
 * The surrogate-range test (Andrzejak et al. 2001) runs later, on the worker that has the surrogates.
 */
export function gateStationarity<Item extends Segment | Ensemble>(
  options: GateOptions = {},
): MonoTypeOperatorFunction<Item> {
  const { mode, test } = checkOptions("gateStationarity", gateSchema, options);
  return map((item) => {
    if (mode === "off") return item;
    const gate = { mode, test };
    return "segment" in item ? { ...item, segment: { ...item.segment, gate } } : { ...item, gate };
  });
}
