import { filter, firstValueFrom, lastValueFrom, map, toArray } from "rxjs";
import { describe, expect, it } from "vitest";
import { analyze } from "../../operators/analyze.js";
import { fromArrays, readRecording, simulateEeg } from "../../sources/index.js";
import { linearBackground } from "../../sources/simulated/background.js";
import { SYSTEMS } from "../../sources/simulated/systems.js";
import { resolveProfile } from "../../src/index.js";
import { standardised } from "../../src/signal/moments.js";
import { randomStream } from "../../src/signal/random.js";
import { noShared, shared } from "../support/needs.js";

const alarmsOf = (chunks, profile = "monitor") =>
  lastValueFrom(
    chunks.pipe(
      analyze(profile),
      filter(({ type }) => type === "alarm"),
      toArray(),
    ),
  );

describe("the monitor on simulated EEG", () => {
  it("raises one alarm, soon after the rhythm sets in", async () => {
    const alarms = await alarmsOf(simulateEeg({ channels: 2, onsetSeconds: 48, seconds: 130 }));
    expect(alarms).toHaveLength(1);
    expect(alarms[0].time).toBeGreaterThan(48);
    expect(alarms[0].time).toBeLessThan(48 + 30);
  });

  it.each([
    ["lorenz", 1],
    ["rossler", 3],
  ])("alarms within a minute of a turn to noisy %s dynamics of the same line length", async (name, steps) => {
    const [random, system] = [randomStream(7), SYSTEMS[name]];
    let state = system.start(random);
    const orbit = new Float64Array(256 * 70).map(() => {
      for (let step = 0; step < steps; step++) state = system.advance(state, 0, random);
      return system.observe(state);
    });
    const after = standardised(orbit.slice(-256 * 60)).map((value) => value + 0.1 * random.normal());
    const before = new Float64Array(256 * 65).map(linearBackground(random, 256));
    const lineLength = (x) => x.slice(1).reduce((sum, value, i) => sum + Math.abs(value - x[i]), 0) / x.length;
    const gain = lineLength(before) / lineLength(after);
    const alarms = await alarmsOf(
      fromArrays([[...before, ...after.map((value) => gain * value)]], { samplingRate: 256 }),
    );
    expect(alarms).toMatchObject([{ evidence: [{ feature: "determinism", channels: ["ch1"] }] }]);
    expect(alarms[0].time).toBeGreaterThan(65);
  });

  describe("is causal", () => {
    const profile = resolveProfile("monitor", { measures: ["lineLength"], surrogates: { count: 0 } });
    const recording = (seconds) => simulateEeg({ seconds, onsetSeconds: 48 });

    it("alarms with the last needed sample, and not with one fewer", async () => {
      const whole = await alarmsOf(recording(130), profile);
      expect(await alarmsOf(recording(whole[0].time), profile)).toEqual(whole);
      expect(await alarmsOf(recording(whole[0].time - 1 / 256), profile)).toEqual([]);
    });

    it("gives a live stream the alarms of its replay", async () => {
      const live = { ...(await firstValueFrom(recording(130))).stream, live: true };
      const asLive = map((chunk) => ({ ...chunk, stream: live }));
      const replayed = await alarmsOf(recording(130), profile);
      expect(replayed).toHaveLength(1);
      expect(await alarmsOf(recording(130).pipe(asLive), profile)).toEqual(replayed);
    });
  });
});

describe.skipIf(noShared)("the monitor on two hours of scalp EEG", () => {
  const timesIn = async (file) =>
    (await alarmsOf(readRecording(shared("data/seizures", file)))).map(({ time }) => time);

  it("alarms at the seizure, and at most once elsewhere", { timeout: 300_000 }, async () => {
    const times = await timesIn("chb01_03_T8-P8.edf");
    expect(times.filter((time) => time >= 2966 && time <= 3036)).toHaveLength(1);
    expect(times.length).toBeLessThanOrEqual(2);
  });

  it("alarms at most once in the hour without a seizure", { timeout: 300_000 }, async () => {
    expect((await timesIn("chb01_01_FP1-F7.edf")).length).toBeLessThanOrEqual(1);
  });
});
