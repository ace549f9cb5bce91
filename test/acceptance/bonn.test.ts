import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { jsonLines, phasewatch } from "../support/cli.js";
import { fullSize, noShared, shared } from "../support/needs.js";

const everyNth = (set, n) =>
  readdirSync(shared("data", "bonn", set))
    .sort()
    .filter((_, at) => at % n === 0)
    .map((name) => shared("data", "bonn", set, name));

async function summaries(files, ...options) {
  const { status, stdout } = await phasewatch([
    "analyze",
    ...files,
    "--rate",
    "173.61",
    "--format",
    "ndjson",
    ...options,
  ]);
  expect(status).toBe(0);
  return jsonLines(stdout).filter(({ type }) => type === "summary");
}

describe.skipIf(noShared)("the Bonn recordings (Andrzejak et al. 2001)", () => {
  it("give the paper's picture on a part of sets A, D and E", async () => {
    const sets = await summaries(
      [...everyNth("A", 20), ...everyNth("D", 5), ...everyNth("E", 5)],
      "--profile",
      "andrzejak",
      "--no-trim",
    );
    expect(sets.map(({ windows }) => windows)).toEqual([5, 20, 20]);
    const [a, d, e] = sets.map(({ measures }) => measures.predictionError);
    // The paper finds 4, 37 and 89 of 100.
    expect(a.test.rMin).toBeLessThanOrEqual(1);
    expect(d.test.rMin).toBeGreaterThanOrEqual(3);
    expect(e.test.rMin).toBeGreaterThanOrEqual(12);
    expect([a.mean > d.mean, d.mean > e.mean, e.test.wilcoxon.p < 0.001]).toEqual([true, true, true]);
    const [finiteA, , finiteE] = sets.map(({ measures }) => measures.effectiveDimension.test.finite.windows);
    expect([finiteA <= 1, finiteE >= 3]).toEqual([true, true]);
  });

  it("are deterministic to the monitor in at most 15% of set A's windows and at least 90% of set E's", async () => {
    const step = fullSize ? 1 : 5;
    const [a, e] = await summaries([...everyNth("A", step), ...everyNth("E", step)]);
    expect([a.windows, e.windows]).toEqual([200 / step, 200 / step]);
    expect(a.indicators.determinism.share).toBeLessThanOrEqual(0.15);
    expect(e.indicators.determinism.share).toBeGreaterThanOrEqual(0.9);
  });
});
