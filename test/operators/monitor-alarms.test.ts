import { filter, firstValueFrom, lastValueFrom, map, toArray } from "rxjs";
import { describe, expect, it } from "vitest";
import { analyze } from "../../operators/analyze.js";
import { fromArrays, readRecording, simulateEeg } from "../../sources/index.js";
import { SYSTEMS } from "../../sources/simulated/systems.js";
import { resolveProfile } from "../../src/index.js";
import { linearBackground } from "../../src/signal/background.js";
import { standardised } from "../../src/signal/moments.js";
import { randomStream } from "../../src/signal/random.js";
import { fullSize, noShared, shared } from "../support/needs.js";

const lineLengthAlone = resolveProfile("monitor", { measures: ["lineLength"], surrogates: { count: 0 } });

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
    const recording = (seconds) => simulateEeg({ seconds, onsetSeconds: 48 });

    it("alarms with the last needed sample, and not with one fewer", async () => {
      const whole = await alarmsOf(recording(130), lineLengthAlone);
      expect(await alarmsOf(recording(whole[0].time), lineLengthAlone)).toEqual(whole);
      expect(await alarmsOf(recording(whole[0].time - 1 / 256), lineLengthAlone)).toEqual([]);
    });

    it("gives a live stream the alarms of its replay", async () => {
      const live = { ...(await firstValueFrom(recording(130))).stream, live: true };
      const asLive = map((chunk) => ({ ...chunk, stream: live }));
      const replayed = await alarmsOf(recording(130), lineLengthAlone);
      expect(replayed).toHaveLength(1);
      expect(await alarmsOf(recording(130).pipe(asLive), lineLengthAlone)).toEqual(replayed);
    });
  });
});

describe.skipIf(noShared)("the monitor on two hours of scalp EEG", () => {
  const timesIn = async (file, profile, span) =>
    (await alarmsOf(readRecording(shared("data/seizures", file), span), profile)).map(({ time }) => time);

  describe.each([
    ["with every rule", "monitor", fullSize ? {} : { fromSeconds: 2880, toSeconds: 3048 }],
    ["by line length alone", lineLengthAlone, {}],
  ])("%s", (_, profile, span) => {
    it("alarms at the seizure, and at most once elsewhere", async () => {
      const times = await timesIn("chb01_03_T8-P8.edf", profile, span);
      expect(times.filter((time) => time >= 2966 && time <= 3036)).toHaveLength(1);
      expect(times.length).toBeLessThanOrEqual(2);
    });

    it("alarms at most once without a seizure", async () => {
      expect((await timesIn("chb01_01_FP1-F7.edf", profile, span)).length).toBeLessThanOrEqual(1);
    });
  });
});
