import { describe, expect, it } from "vitest";
import { run } from "../support/cli.js";
import { noShared, noStudies, shared } from "../support/needs.js";

async function example(name, ...args) {
  const { status, stdout, stderr } = await run(process.execPath, [`dist/examples/papers/${name}.js`, ...args]);
  expect(status, stderr).toBe(0);
  expect(stdout).not.toMatch(/NaN|undefined/);
  return stdout;
}

describe.skipIf(noStudies)("the papers' examples", () => {
  it("Jeong (Biological Cybernetics) finds Lorenz's system smooth and dice noise not", async () => {
    const table = await example("jeong-2002-biol-cybern", "3");
    expect(table).toMatch(/^lorenz .* 0\.[012]\d* \(0\.057\) +deterministic/m);
    expect(table).toMatch(/^dice .*\(0\.895\) +stochastic/m);
  });

  it("Jeong (IEEE) finds no determinism in simulated linear EEG", async () => {
    const table = await example("jeong-2002-ieee", "3", "2");
    expect(table).toMatch(/^simulated Lorenz, 0% noise .* 1 of 1 /m);
    expect(table).toMatch(/^simulated linear EEG.* 0 of [12] /m);
  });

  it("Ehlers finds the planted effect in the measure that it was planted in", async () => {
    const text = await example("ehlers-1998", "8", "1", "200");
    expect(text).toMatch(/^drug against placebo: a difference in \d of 30 measures, slopeAsymmetry \(lower\)/m);
    expect(text).toMatch(/^A simulated study/m);
  });
});

describe.skipIf(noShared || noStudies)("the papers' examples on recordings", () => {
  it("Andrzejak prints the Bonn sets beside Table I", async () => {
    const table = await example("andrzejak-2001", shared("data", "bonn"), "1");
    expect(table).toMatch(/^ +Rmin\/Rmax +0\/\d \(4\/1\) .* 1\/0 \(89\/0\)$/m);
  });

  it("Small prints the Rössler system's coverage, and tells pulse recordings apart", async () => {
    const text = await example("small-2003", "39", shared("data", "pulse"));
    expect(text).toMatch(/^observational +gkaDimension +1\.\d+ .* \d+ \(20\)$/m);
    expect(text).toMatch(/^data2\.csv differs from data3\.csv in gkaDimension \(lower\)/m);
  });
});
