import { describe, expect, it } from "vitest";
import { heatRow } from "../../../app/pages/common/browser/plots/heat-row.js";
import { appendRow, emptyLane } from "../../../app/pages/common/lane.js";
import { STATUSES } from "../../../src/model/reading.js";

/** Windows of 8 s. A word stands for a window of that status without a value. */
function laneOf(values, hop = 8) {
  const lane = emptyLane();
  for (const [n, z] of values.entries()) {
    const rest = typeof z === "string" ? { status: STATUSES.indexOf(z) } : { status: 0, z };
    appendRow(lane, { start: n * hop, seconds: 8, ...rest });
  }
  return JSON.parse(JSON.stringify(lane));
}

const pixels = (...args) => {
  const { values, statuses } = heatRow(args[0], "z", ...args.slice(1));
  return [...values].map((value, n) => (statuses[n] ? STATUSES[statuses[n]] : value));
};

describe("a heat map's row", () => {
  it("spreads each window over its pixels, and leaves time without windows empty", () => {
    expect(pixels(laneOf(["gap", 1, 2]), 0, 32, 8)).toEqual(["gap", "gap", 1, 1, 2, 2, Number.NaN, Number.NaN]);
  });

  it("gives a pixel the mean of its windows, and the status of at least half of them", () => {
    expect(pixels(laneOf([1, 2, 6, "gap", "flat", "flat", 1, 1]), 0, 64, 2)).toEqual([3, "flat"]);
  });

  it("lets an overlapping window give way to the next", () => {
    expect(pixels(laneOf([1, 2, 3], 4), 0, 16, 4)).toEqual([1, 2, 3, 3]);
  });

  it("shows only the stretch in view", () => {
    expect(pixels(laneOf([1, 2, 3, 4]), 12, 24, 3)).toEqual([2, 3, 3]);
  });
});
