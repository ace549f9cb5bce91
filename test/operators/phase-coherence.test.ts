import { lastValueFrom, Subject, toArray } from "rxjs";
import { describe, expect, it } from "vitest";
import { analyze, phaseCoherence, segment, trimEndpoints } from "../../operators/index.js";
import { fromArrays } from "../../sources/from-arrays.js";
import { simulateEeg } from "../../sources/simulated/simulate-eeg.js";
import { inlineExecutor, resolveProfile } from "../../src/index.js";

const series = (length, of) => Float64Array.from({ length }, (_, t) => of(t));
const tone = (step, phase = 0, length = 512) => series(length, (t) => Math.sin(step * t + phase));

function coherencesOf(data, options, ...before) {
  const windows = segment({ samples: data[0].length });
  return lastValueFrom(
    fromArrays(data, { samplingRate: 100 }).pipe(windows, ...before, phaseCoherence(options), toArray()),
  ).then((segments) => segments.map(({ measures }) => measures.phaseCoherence));
}
const partnersOf = (results) => results.map(({ details = {} }) => Object.keys(details));

describe("phaseCoherence", () => {
  it.each([
    [500, 0.22815523551178282],
    [333, 0.11639583983169867],
  ])("matches SciPy's Hilbert phases on %i samples", async (length, expected) => {
    const first = series(length, (t) => Math.sin(0.3 * t) + 0.5 * Math.sin(0.71 * t + 1) + 2);
    const second = series(length, (t) => Math.sin(0.3 * t + 2 * Math.sin(0.02 * t)) + 0.3 * Math.cos(Math.PI * t));
    for (const { value } of await coherencesOf([first, second])) expect(value).toBeCloseTo(expected, 9);
  });

  it("is 1 at a fixed lag and near 0 at another frequency, and averages a channel's pairs", async () => {
    const [, middle] = await coherencesOf([tone(0.3), tone(0.3, 1), tone(0.77)]);
    expect(middle.details.ch1).toBeCloseTo(1, 3);
    expect(middle.details.ch3).toBeLessThan(0.02);
    expect(middle.value).toBeCloseTo(0.5, 1);
  });

  it("pairs neighbours, all channels or the named ones", async () => {
    const data = [tone(0.3), tone(0.4), tone(0.5)];
    expect(partnersOf(await coherencesOf(data))).toEqual([["ch2"], ["ch1", "ch3"], ["ch2"]]);
    expect(partnersOf(await coherencesOf(data, { pairs: "all" }))).toEqual([
      ["ch2", "ch3"],
      ["ch1", "ch3"],
      ["ch1", "ch2"],
    ]);
    expect(partnersOf(await coherencesOf(data, { pairs: [["CH3", "ch1"]] }))).toEqual([["ch3"], [], ["ch1"]]);
    await expect(coherencesOf(data, { pairs: [["ch1", "Cz"]] })).rejects.toThrow("has no channel Cz");
  });

  it("is null, with a reason, beside a flat channel", async () => {
    const [result] = await coherencesOf([tone(0.3), new Float64Array(512)]);
    expect(result).toEqual({ value: null, reason: "the channel has no measurable partner in this window" });
  });

  it("pairs only channels of one rate, keeps their order, and waits for no later window", () => {
    const channels = [128, 256, 128].map((samplingRate, c) => ({ label: `c${c}`, samplingRate }));
    const [chunks, segments] = [new Subject(), []];
    chunks.pipe(segment({ seconds: 4 }), phaseCoherence()).subscribe((each) => segments.push(each));
    chunks.next({
      stream: { source: "mixed", channels },
      index: [0, 0, 0],
      data: [tone(0.3), tone(0.3, 0, 1024), tone(0.3)],
    });
    expect(partnersOf(segments.map(({ measures }) => measures.phaseCoherence))).toEqual([["c2"], [], ["c0"]]);
  });

  it("refuses windows that trimming has moved", async () => {
    const trimmed = simulateEeg({ seconds: 10 }).pipe(segment({ slackSeconds: 2 }), trimEndpoints(), phaseCoherence());
    await expect(lastValueFrom(trimmed)).rejects.toThrow("put it before trimEndpoints");
  });

  it("reaches the readings of analyze when the anticipation rules are on, and not otherwise", async () => {
    const measuresWith = async (overrides) => {
      const profile = resolveProfile("monitor", { measures: ["lineLength"], surrogates: { count: 0 } }, overrides);
      return (await lastValueFrom(simulateEeg({ seconds: 10 }).pipe(analyze(profile, { executor: inlineExecutor() }))))
        .measures;
    };
    expect(Object.keys(await measuresWith({}))).toEqual(["lineLength"]);
    expect((await measuresWith({ alarms: { anticipation: { enabled: true } } })).phaseCoherence.value).toBeLessThan(
      0.4,
    );
  });
});
