import { from, lastValueFrom, toArray } from "rxjs";
import { describe, expect, it } from "vitest";
import { analyze } from "../../operators/analyze.js";
import { detectDepartures } from "../../operators/detect-departures.js";
import { formatStates } from "../../sinks/studies/state-table.js";
import { fromArrays } from "../../sources/from-arrays.js";
import { simulateSystem } from "../../sources/simulated/simulate-system.js";
import { inlineExecutor } from "../../src/executors/inline.js";
import { resolveProfile } from "../../src/profiles/resolve.js";
import { stateComparer } from "../../src/studies/states.js";
import { fed, reading, tested, upTo } from "../support/readings.js";

/** Its surrogates are `shift` plus 0 to 40, so their central 95% is `shift` plus 1 to 39. */
const around = (shift) =>
  tested(
    shift + 20,
    upTo(41).map((value) => shift + value - 1),
  );
const compare = (readings) => fed(stateComparer(), readings).comparison();

describe("states", () => {
  it("differ only where the central 95% do not overlap", () => {
    const comparison = compare(
      [0, 37.9, 38.1].map((shift, at) => reading(`pulse/${at}.csv`, 0, { d: around(shift), k: around(0) })),
    );
    expect(comparison.states[0].measures.d).toEqual({ low: 1, median: 20, high: 39, value: 20 });
    expect(comparison.pairs.map(({ differing }) => differing)).toEqual([{}, { d: "below" }, {}]);
    expect(formatStates(comparison)).toContain(
      "0.csv and 1.csv cannot be told apart.\n0.csv differs from 2.csv in d (lower).",
    );
  });

  it("are a recording's typical window, whatever an artefact does, and need enough surrogates", () => {
    const { states } = compare([
      reading("a", 0, { d: around(0) }),
      reading("a", 1, { d: around(900) }),
      reading("a", 2, { d: around(4) }),
      reading("b", 0, { d: tested(1, upTo(5)) }),
    ]);
    expect(states).toMatchObject([{ source: "a", windows: 3, measures: { d: { low: 5, high: 43 } } }]);
  });

  it("are compared channel by channel where recordings have several", () => {
    const readings = ["a", "b"].flatMap((source) =>
      ["Cz", "Pz"].map((channel) => reading(source, 0, { d: around(0) }, { channel })),
    );
    expect(compare(readings).pairs.map(({ states }) => states)).toEqual([
      [0, 2],
      [1, 3],
    ]);
  });
});

describe("detectDepartures", () => {
  const stream = (shifts, channel = "Cz") =>
    shifts.map((shift, at) => reading("a", at, shift === null ? {} : { d: around(shift), k: around(0) }, { channel }));
  const through = (operator, readings) => lastValueFrom(from(readings).pipe(operator, toArray()));
  const alarms = async (readings, options) =>
    (await through(detectDepartures(options), readings)).filter(({ type }) => type === "alarm");

  it("raises one alarm once two windows running lie outside the reference, and passes everything on", async () => {
    const readings = stream([0, 10, 50, 0, 50, 50, 50]);
    const reason = "d above the distribution of the reference window at 0:00 in 2 windows";
    const alarm = { type: "alarm", source: "a", time: 48, channels: ["Cz"], reason };
    expect(await through(detectDepartures(), readings)).toEqual(readings.toSpliced(6, 0, alarm));
  });

  it("raises another only after the stream has come back, and passes over unmeasured windows", async () => {
    const found = await alarms(stream([null, 0, 50, null, 50, 0, 50, 50, 0, 0, -50, -50]));
    expect(found.map(({ time }) => time)).toEqual([40, 96]);
  });

  it("takes the reference, the measures and the number of windows from its options", async () => {
    expect(await alarms(stream([0, 50, 50, 50]), { referenceSeconds: 8 })).toEqual([]);
    expect(await alarms(stream([0, 50, 50]), { measures: ["k"] })).toEqual([]);
    expect(await alarms(stream([0, 50]), { windows: 1 })).toHaveLength(1);
    expect(() => detectDepartures({ windows: 0 })).toThrow("detectDepartures: windows must be at least 1; got 0.");
  });

  it("gives each channel, each subscriber and a restarted stream its own reference", async () => {
    expect(await alarms([...stream([0, 0]), ...stream([50, 50, 50], "Pz"), ...stream([50, 50, 50])])).toEqual([]);
    const operator = detectDepartures();
    await through(operator, stream([0]));
    expect(await through(operator, stream([null, 50, 50, 50]).slice(1))).toHaveLength(3);
  });
});

it("reports through a profile when a simulated Rössler system gets noisier, and not before", async () => {
  const runs = [
    { samples: 4000, noise: 0.05 },
    { samples: 2000, noise: 0.15 },
  ];
  const chunks = await Promise.all(
    runs.map((run) => lastValueFrom(simulateSystem({ system: "rosslerBroadband", ...run }).pipe(toArray()))),
  );
  const samples = chunks.flat().flatMap(({ data }) => [...data[0]]);
  const profile = resolveProfile("small", { surrogates: { count: 39 }, departures: {} });
  const outputs = await lastValueFrom(
    fromArrays([samples], { samplingRate: 5 }).pipe(analyze(profile, { executor: inlineExecutor() }), toArray()),
  );
  expect(outputs.filter(({ type }) => type === "alarm")).toMatchObject([
    { time: 1200, reason: expect.stringContaining("gkaNoise above") },
  ]);
});
