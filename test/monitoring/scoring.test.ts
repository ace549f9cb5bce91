import { describe, expect, it } from "vitest";
import { randomPredictor, scoreAnticipation, scoreDetection } from "../../src/index.js";
import { randomStream } from "../../src/signal/random.js";

/** Seizures as `[onset, duration]`; alarms as a time or `[time, duration]`. */
const recording = (seizures, alarms, durationSeconds = 3600) => ({
  events: seizures.map(([onset, duration]) => ({ onset, duration })),
  alarms: alarms.map((alarm) => (Array.isArray(alarm) ? { time: alarm[0], duration: alarm[1] } : { time: alarm })),
  durationSeconds,
});

describe("scoreDetection", () => {
  it.each([
    ["an alarm 30 s before a seizure detects it", [[1000, 40]], [970], [1, 1, 0]],
    ["an earlier one is false", [[1000, 40]], [969], [1, 0, 1]],
    ["an alarm within 60 s of its end detects it", [[1000, 40]], [1099], [1, 1, 0]],
    ["a later one is false", [[1000, 40]], [1100], [1, 0, 1]],
    ["several alarms in one seizure count once", [[1000, 200]], [1000, 1100, 1250], [1, 1, 0]],
    ["false alarms under 90 s apart are one", [], [100, 190, 281], [0, 0, 2]],
    ["an early alarm merges with one that detects", [[1000, 40]], [920, 1005], [1, 1, 0]],
    [
      "seizures under 90 s apart are one",
      [
        [1000, 40],
        [1129, 10],
      ],
      [1190],
      [1, 1, 0],
    ],
    [
      "seizures 90 s apart are two",
      [
        [1000, 40],
        [1130, 10],
      ],
      [1190],
      [2, 1, 0],
    ],
    ["a seizure of 300 s stays whole", [[1000, 300]], [1000], [1, 1, 0]],
    ["a longer seizure is split", [[1000, 601]], [1000], [3, 1, 0]],
    ["a long alarm is split, and its far part is false", [[40, 20]], [[42, 383]], [1, 1, 1]],
  ])("%s", (_, seizures, alarms, expected) => {
    const score = scoreDetection([recording(seizures, alarms)]);
    expect([score.seizures, score.detected, score.falseAlarms]).toEqual(expected);
  });

  it("pools recordings into sensitivity, precision, F1, false alarms a day and median latency", () => {
    const score = scoreDetection([
      recording(
        [
          [500, 30],
          [1500, 30],
          [2500, 30],
        ],
        [490, 1522, 3300],
      ),
      recording(
        [
          [500, 30],
          [1500, 30],
        ],
        [508],
        3 * 3600,
      ),
    ]);
    expect(score).toMatchObject({
      sensitivity: 0.6,
      precision: 0.75,
      f1: 2 / 3,
      falseAlarmsPerDay: 6,
      latencySeconds: 8,
    });
    // From SciPy's binomtest.
    expect(score.sensitivityInterval[0]).toBeCloseTo(0.14663279963, 8);
    expect(score.sensitivityInterval[1]).toBeCloseTo(0.94725504947, 8);
  });

  it("gives null where a ratio has nothing to rest on", () => {
    expect(scoreDetection([recording([], [])])).toMatchObject({
      sensitivity: null,
      precision: null,
      f1: null,
      latencySeconds: null,
    });
  });
});

describe("randomPredictor", () => {
  const setting = { alarmsPerHour: 0.15, occurrenceSeconds: 1800, seizures: 5 };

  it.each([
    [0, 1],
    [1, 0.3127],
    [2, 0.0451],
    [3, 0.0034],
  ])("predicts %i of 5 seizures with probability %f", (predicted, p) => {
    const chance = randomPredictor({ ...setting, predicted });
    expect(chance.sensitivity).toBeCloseTo(0.07226, 5);
    expect(chance.p).toBeCloseTo(p, 4);
  });

  it("corrects for the predictors that were tried", () => {
    expect(randomPredictor({ ...setting, predicted: 3, tried: 10 }).p).toBeCloseTo(0.03324637197, 9);
  });
});

describe("scoreAnticipation", () => {
  const hours = [3, 5, 10.5, 14, 21];
  const seizures = hours.map((hour) => [3600 * hour, 40]);

  it.each([
    [599, 0],
    [600, 1],
    [2400, 1],
    [2401, 0],
  ])("counts an alarm %i s ahead as %i prediction", (lead, predicted) => {
    expect(scoreAnticipation([recording([[3000, 40]], [3000 - lead])])).toMatchObject({
      predicted,
      falseAlarms: 1 - predicted,
    });
  });

  it("takes the false-alarm rate over the time in which an alarm would be false", () => {
    const alarms = [2.5, 4.5, 7, 12, 17].map((hour) => 3600 * hour);
    const score = scoreAnticipation([recording(seizures, alarms, 22.5 * 3600)]);
    expect(score).toMatchObject({ predicted: 2, falseAlarms: 3, falseAlarmsPerHour: 0.15 });
    expect(score.randomPredictor.p).toBeCloseTo(0.0451, 4);
  });

  it("finds that an alarm before each irregular seizure beats chance, unless very many settings were tried", () => {
    const recordings = [
      recording(
        seizures,
        seizures.map(([onset]) => onset - 1500),
        22.5 * 3600,
      ),
    ];
    expect(scoreAnticipation(recordings).beatsChance).toBe(true);
    expect(scoreAnticipation(recordings, { tried: 1000 }).beatsChance).toBe(false);
  });

  it("is not convinced by one lucky alarm, or by a clock before seizures that come by the clock", () => {
    const lucky = scoreAnticipation([recording([[3000, 40]], [1500], 7200)]);
    expect(lucky.randomPredictor.p).toBeCloseTo(1 - Math.exp(-1 / 3), 9);
    expect(lucky.seizureTimeSurrogates.p).toBeCloseTo(0.5, 1);
    const onsets = [1, 2, 3, 4, 5].map((k) => 10_000 * k);
    const clock = recording(
      onsets.map((onset) => [onset, 40]),
      onsets.map((onset) => onset - 1000),
      60_000,
    );
    expect(scoreAnticipation([clock])).toMatchObject({
      predicted: 5,
      beatsChance: false,
      seizureTimeSurrogates: { p: 1 },
    });
  });
});

describe("alarms at random times", () => {
  it.each([
    ["scattered seizures", 100, 0.15, (random) => Array.from({ length: 20 }, () => 100 * random.uniform())],
    ["frequent seizures", 10, 0.5, (random) => Array.from({ length: 10 }, () => 10 * random.uniform())],
    ["clustered seizures", 24, 0.2, () => [8, 8.1, 8.2, 8.3, 17, 17.1, 17.2, 17.3]],
  ])("are significant in at most 5% of studies with %s", (_, hours, alarmsPerHour, onsetHours) => {
    const random = randomStream(hours);
    const wait = () => (-3600 * Math.log(1 - random.uniform())) / alarmsPerHour;
    const studies = Array.from({ length: 500 }, () => {
      const alarms = [];
      for (let time = wait(); time < 3600 * hours; time += wait()) alarms.push(time);
      return [
        recording(
          onsetHours(random).map((hour) => [3600 * hour, 40]),
          alarms,
          3600 * hours,
        ),
      ];
    });
    const share = (isSignificant) => studies.filter(isSignificant).length / studies.length;
    expect(share((study, seed) => scoreAnticipation(study, { surrogates: 99, seed }).beatsChance)).toBeLessThanOrEqual(
      0.05,
    );
    expect(share((study) => scoreDetection(study).chance.p <= 0.05)).toBeLessThanOrEqual(0.05);
  });
});
