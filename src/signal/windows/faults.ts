import { extent } from "../moments.js";

const MOST_AT_EXTREMES = 0.1;
/** Beyond these, squares and cubes of samples leave the range of a double. */
const [SMALLEST_RANGE, LARGEST_VALUE] = [1e-90, 1e90];

export interface Fault {
  readonly status: "flat" | "clipped" | "failed";
  readonly reason: string;
}

/** Why a raw window cannot be measured, if it cannot. */
export function faultOf(window: Float64Array): Fault | undefined {
  const [least, greatest] = extent(window);
  if (least === greatest) return { status: "flat", reason: `every sample is ${least}` };
  if (greatest - least < SMALLEST_RANGE || Math.max(-least, greatest) > LARGEST_VALUE) {
    return {
      status: "failed",
      reason: `samples from ${least} to ${greatest} are out of range for the arithmetic; rescale them`,
    };
  }
  let atExtremes = 0;
  for (let i = 0; i < window.length; i++) if (window[i] === least || window[i] === greatest) atExtremes++;
  if (atExtremes <= MOST_AT_EXTREMES * window.length) return undefined;
  const percent = Math.ceil((100 * atExtremes) / window.length);
  return { status: "clipped", reason: `${percent}% of the samples sit at the window's minimum or maximum` };
}
