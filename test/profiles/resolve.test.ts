import { expect, it } from "vitest";
import { PROFILES } from "../../src/profiles/catalogue.js";
import { cautionsOf } from "../../src/profiles/cautions.js";
import { windowOptionsOf } from "../../src/profiles/profile.js";
import { resolveProfile } from "../../src/profiles/resolve.js";

it.each(PROFILES.map(({ name }) => name))("%s survives JSON, so that a run line repeats its run", (name) => {
  const profile = resolveProfile(name);
  expect(resolveProfile(name, JSON.parse(JSON.stringify(profile)))).toEqual(profile);
  expect(resolveProfile(profile)).toEqual(profile);
});

it("merges objects, replaces lists, and writes defaults out", () => {
  const profile = resolveProfile("andrzejak", {
    measures: ["predictionError"],
    parameters: { predictionError: { neighbours: 3 } },
  });
  expect(profile.parameters).toEqual({
    predictionError: {
      dimension: 6,
      delaySamples: 8,
      neighbours: 3,
      theilerSamples: 25,
      horizonSamples: 65,
      lagsAtHz: null,
    },
    iaaft: { exact: "values", maxRounds: 200, tolerance: 0 },
  });
});

it.each([
  [{ windw: "8s" }, "there is no option windw"],
  [{ window: "8 sec" }, 'window must be seconds, such as "8s"'],
  [{ alarms: { detection: { rules: { lineLenght: {} } } } }, 'names "lineLenght", which is no measure'],
  [{ indicators: { determinism: ["predictionEror"] } }, 'names "predictionEror"'],
  [{ window: 8 }, "from 64 to 65536 samples; got 8."],
  [{ surrogates: { count: -1 } }, "surrogates.count must be at least 0; got -1."],
  [{ surrogates: { method: "magic" } }, 'There is no surrogate method "magic"'],
  [{ measures: ["constructor"] }, 'There is no measure "constructor"'],
  [
    { parameters: { predictionError: { dimension: 1.5 } } },
    "predictionError: dimension must be a whole number; got 1.5.",
  ],
  [{ parameters: { predictionEror: {} } }, "parameters.predictionEror belongs to no measure"],
])("refuses %j", (overrides, message) => {
  expect(() => resolveProfile("monitor", overrides)).toThrow(message);
});

it("does not decimate without a low-pass, and waits for no slack without trimming", () => {
  expect(windowOptionsOf(resolveProfile())).toMatchObject({ decimateToHz: 256, slackSeconds: 2 });
  expect(windowOptionsOf(resolveProfile("monitor", { filter: null, trim: "off" }))).toMatchObject({
    decimateToHz: undefined,
    slackSeconds: undefined,
  });
});

it("warns when too few surrogates make a test unable to reject", () => {
  expect(cautionsOf(resolveProfile())).toEqual([]);
  expect(cautionsOf(resolveProfile("monitor", { surrogates: { count: 19 } }))).toEqual([
    expect.stringContaining("two-sided"),
  ]);
});

it("warns of pairs that swell together, unless the profile levels them", () => {
  expect(cautionsOf(resolveProfile("bern"))).toEqual([expect.stringContaining("swells and fades")]);
  expect(cautionsOf(resolveProfile("scalp", { pairs: "neighbours" }))).toEqual([]);
});
