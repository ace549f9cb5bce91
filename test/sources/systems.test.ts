import { take } from "rxjs";
import { describe, expect, it } from "vitest";
import { simulateSystem } from "../../sources/simulated/simulate-system.js";
import { SYSTEMS } from "../../sources/simulated/systems.js";
import { fitLine, mean, standardDeviation } from "../../src/signal/moments.js";
import { systemSeries } from "../support/methods.js";
import { collect } from "../support/signals.js";

describe("simulateSystem", () => {
  it.each([
    ["lorenz", [1, 1, 20], 15.64118000666244],
    ["rossler", [10, 1, 1], -2.1486528262779987],
    ["rosslerBroadband", [1, 1, 1], 0.8845066823878527],
    ["vanDerPol", [2, 0], 1.6814631829757383],
    ["twelveVariable", Array(12).fill(1), 1.0790627719623198],
  ])("integrates %s for 50 samples as SciPy's solve_ivp does", (name, start, wanted) => {
    let state = start;
    for (let index = 0; index < 50; index++) state = SYSTEMS[name].advance(state, index);
    expect(state[0]).toBeCloseTo(wanted, 4);
  });

  it("iterates the Hénon map", async () => {
    const x = await systemSeries({ system: "henon", samples: 300 });
    for (let i = 2; i < x.length; i++) expect(x[i]).toBeCloseTo(1 - 1.4 * x[i - 1] ** 2 + 0.3 * x[i - 2], 12);
  });

  it("sums 40 twelve-sided dice, of which 25 stay from one sample to the next", async () => {
    const x = await systemSeries({ system: "dice", samples: 20_000 });
    expect(Math.abs(mean(x) - 260)).toBeLessThan(1);
    expect(Math.abs(standardDeviation(x) - Math.sqrt((40 * 143) / 12))).toBeLessThan(0.5);
    expect(Math.abs(fitLine(x.subarray(0, -1), x.subarray(1)).slope - 25 / 40)).toBeLessThan(0.02);
  });

  it.each(Object.keys(SYSTEMS))("gives %s the same samples for one seed, and others for another", async (system) => {
    const [first, again, other] = await Promise.all(
      [1, 1, 2].map((seed) => systemSeries({ system, seed, samples: 300 })),
    );
    expect(first.filter(Number.isFinite)).toHaveLength(300);
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  it("adds observational noise to the same trajectory, while dynamic noise changes the trajectory", async () => {
    const rossler = (options) => systemSeries({ system: "rosslerBroadband", samples: 4000, ...options });
    const clean = await rossler({});
    const departure = (noisy) =>
      standardDeviation(noisy.map((value, i) => value - clean[i])) / standardDeviation(clean);
    expect(departure(await rossler({ noise: 0.05 }))).toBeCloseTo(0.05, 2);
    expect(departure(await rossler({ dynamicNoise: 0.05 }))).toBeGreaterThan(0.5);
  });

  it("says so when dynamic noise throws a system off its attractor", async () => {
    await expect(systemSeries({ system: "henon", dynamicNoise: 0.5 })).rejects.toThrow(/Lower dynamicNoise/);
  });

  it("can go on without end, under a name that says it is simulated", async () => {
    const chunks = await collect(simulateSystem({ system: "lorenz", samples: Infinity }).pipe(take(20)));
    expect(chunks[19].stream).toMatchObject({ source: "simulated lorenz", channels: [{ samplingRate: 100 }] });
  });

  it("names the systems when asked for another", () => {
    expect(() => simulateSystem({ system: "duffing" })).toThrow(/must be one of lorenz, rossler/);
  });
});
