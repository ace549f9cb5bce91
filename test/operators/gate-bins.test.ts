import { concat } from "rxjs";
import { describe, expect, it } from "vitest";
import { gateStationarity } from "../../operators/gate-stationarity.js";
import { segment } from "../../operators/segment.js";
import { fromArrays } from "../../sources/from-arrays.js";
import { randomStream } from "../../src/signal/random.js";
import { readingsOf, resonantNoise } from "../support/methods.js";
import { noShared, sharedSeries } from "../support/needs.js";
import { collect } from "../support/signals.js";

const IEEE = { form: "autocorrelation", binSeconds: 1 };
const CYBERNETICS = { form: "normality", binSeconds: 2 };

const source = (channels, options = {}) => fromArrays(channels, { samplingRate: 256, ...options });
const gated = (chunks, form = IEEE) =>
  chunks.pipe(segment({ samples: 2000 }), gateStationarity({ test: "bins", ...form }));
const reasonsOf = async (segments) => (await collect(segments)).map(({ reason }) => reason);
const passingShare = (reasons) => reasons.filter((reason) => !reason).length / reasons.length;
const tripledFrom = (series, from) => series.map((value, i) => (i >= from ? 3 * value : value));

describe.each([IEEE, CYBERNETICS])("the bin gate with %j", (form) => {
  async function expectFigures(series) {
    expect(passingShare(await reasonsOf(gated(source([series]), form)))).toBeGreaterThanOrEqual(0.8);
    for (const from of [1000, 1125]) {
      const windows = Array.from({ length: 40 }, (_, w) => tripledFrom(series.slice(2000 * w, 2000 * (w + 1)), from));
      expect(passingShare(await reasonsOf(gated(source(windows), form)))).toBeLessThanOrEqual(0.2);
    }
  }

  it("passes stationary noise, and fails it once its amplitude triples in mid-window", () =>
    expectFigures(resonantNoise(80_000)));

  it.skipIf(noShared)("does the same on EEG-like noise", () => expectFigures(sharedSeries("synthetic/linear-eeg.txt")));

  it("finds a step in the level, and a stretch that stands still", async () => {
    const noise = resonantNoise(2000);
    const channels = [noise.map((value, i) => value + (i > 700 ? 20 : 0)), noise.slice().fill(0, 400, 1100)];
    expect(await reasonsOf(gated(source(channels), form))).toEqual([
      expect.stringContaining("the mean differs"),
      expect.stringContaining("the variance differs"),
    ]);
  });
});

describe("the bin gate", () => {
  it("asks for normal samples in one form only", async () => {
    const random = randomStream(1);
    const uniform = source([new Float64Array(2000).map(() => random.uniform())]);
    expect(await reasonsOf(gated(uniform, CYBERNETICS))).toEqual(["the samples are not normally distributed"]);
    expect(await reasonsOf(gated(uniform, IEEE))).toEqual([undefined]);
  });

  it("finds a change of rhythm that leaves mean and variance alone", async () => {
    const mirrored = resonantNoise(2000).map((value, i) => (i >= 1000 && i % 2 ? -value : value));
    expect((await reasonsOf(gated(source([mirrored]))))[0]).toContain("the autocorrelation differs between the halves");
  });

  const noise = resonantNoise(8000);
  const louderAtLast = tripledFrom(noise, 6000);
  const LAST_DIFFERS = [undefined, undefined, undefined, "the variance differs from the record so far"];

  it.each([7, 2000, 8000])("compares with the record so far, in chunks of %i", async (chunkSamples) => {
    expect(await reasonsOf(gated(source([louderAtLast], { chunkSamples })))).toEqual(LAST_DIFFERS);
  });

  it("keeps a record for each channel, stream and subscription", async () => {
    const loud = tripledFrom(noise, 0);
    expect(passingShare(await reasonsOf(gated(source([noise, loud]))))).toBe(1);
    expect(
      passingShare(
        await reasonsOf(
          concat(...[noise, loud].map((x) => source([x]).pipe(segment({ samples: 2000 })))).pipe(
            gateStationarity({ test: "bins" }),
          ),
        ),
      ),
    ).toBe(1);
    const twice = gated(source([louderAtLast]));
    expect([await reasonsOf(twice), await reasonsOf(twice)]).toEqual([LAST_DIFFERS, LAST_DIFFERS]);
  });

  it("recovers after one huge artefact", async () => {
    const series = resonantNoise(10_000).map((value, i) => (i === 7000 ? 1e5 : value));
    expect((await reasonsOf(gated(source([series])))).map(Boolean)).toEqual([false, false, false, true, false]);
  });

  it.each([
    ["flag", "nonstationary", ["ctm"]],
    ["drop", "nonstationary", []],
    ["off", "ok", ["ctm"]],
  ])("in mode %s gives a reading that is %s and holds %j", async (mode, status, measures) => {
    const overrides = { gate: { mode }, measures: ["ctm"], surrogates: { count: 0 } };
    const [reading] = await readingsOf(source([tripledFrom(noise.slice(0, 2000), 1000)]), "jeong", overrides);
    expect([reading.status, Object.keys(reading.measures)]).toEqual([status, measures]);
  });
});
