import fc from "fast-check";
import { from, Subject } from "rxjs";
import { describe, expect, it } from "vitest";
import { raiseAlarms } from "../../operators/raise-alarms.js";
import { randomStream } from "../../src/signal/random.js";
import { channelReadings, runs, windowReading } from "../support/alarm-readings.js";

function outputsOf(readings, options) {
  const outputs = [];
  from(readings)
    .pipe(raiseAlarms(options))
    .subscribe((output) => outputs.push(output));
  return outputs;
}
const alarmsOf = (readings, options) => outputsOf(readings, options).filter(({ type }) => type === "alarm");
const timesOf = (readings, options) => alarmsOf(readings, options).map(({ time }) => time);
const single = (...pairs) => channelReadings([runs(...pairs)]);
const withZ = (...pairs) => runs(...pairs).map((z, w) => windowReading(w, 1, { z }));
const only = (name, rule) => ({ detection: { rules: { lineLength: null, determinism: null, [name]: rule } } });
/** When window `w` and its slack have arrived. */
const arrival = (w) => 8 * w + 10;

describe("the default detection rules", () => {
  it("alarm when the second window of tripled line length has arrived, and say what and where", () => {
    expect(alarmsOf(channelReadings([runs([16, 1]), runs([10, 1], [6, 3.1])]))).toEqual([
      {
        type: "alarm",
        source: "test",
        time: 98,
        kind: "detection",
        channels: ["c1"],
        reason: "line length above 3 times its baseline in 2 windows",
        evidence: [{ rule: "lineLength", feature: "lineLength", channels: ["c1"] }],
      },
    ]);
  });

  it("ignore a lone high window, a smaller rise and a fall", () => {
    expect(timesOf(single([10, 1], [1, 50], [1, 1], [1, 50], [5, 2.9], [5, 0.01]))).toEqual([]);
  });

  it("alarm on determinism in 4 of 6 windows, with line length unchanged", () => {
    expect(timesOf(withZ([10, 0], [2, 3], [2, 0], [2, 3]))).toEqual([arrival(15)]);
    expect(timesOf(withZ([10, 0], [2, 3], [3, 0], [2, 3]))).toEqual([]);
  });

  it("need determinism to be significant as well as above its baseline", () => {
    expect(timesOf(withZ([10, -3], [10, 1]))).toEqual([]);
    expect(timesOf(withZ([40, 9]))).toEqual([]);
  });

  it.each([23, 256])("stay quiet through an hour of %i channels with chance determinism", (channelCount) => {
    const random = randomStream(channelCount);
    const readings = Array.from({ length: 450 * channelCount }, (_, k) =>
      windowReading(Math.floor(k / channelCount), 1, {
        channel: `c${k % channelCount}`,
        channelCount,
        z: 1.2 * random.normal(),
      }),
    );
    expect(timesOf(readings)).toEqual([]);
  });
});

describe("evidence", () => {
  it.each(["gap", "flat", "clipped", "overloaded", "failed"])(
    "a %s window counts neither for nor against",
    (status) => {
      expect(timesOf(single([10, 1], [1, 9], [3, status], [1, 9]))).toEqual([arrival(14)]);
      expect(timesOf(single([10, 1], [1, 9], [60, status], [9, 1]))).toEqual([]);
    },
  );

  it("is not carried across a gap longer than the baseline, though the baseline is", () => {
    expect(timesOf(single([10, 1], [1, 9], [60, "gap"], [2, 9]))).toEqual([arrival(72)]);
  });

  it("includes nonstationary windows", () => {
    const readings = single([10, 1], [2, 9]).map((reading) => ({ ...reading, status: "nonstationary" }));
    expect(timesOf(readings)).toEqual([arrival(11)]);
  });

  it("counts overlapping windows by the signal that they add", () => {
    const overlapping = (high) => channelReadings([runs([60, 1], [high, 9], [9, 1])], { hop: 1 });
    expect(timesOf(overlapping(15))).toEqual([]);
    expect(timesOf(overlapping(16))).toEqual([75 + 10]);
  });

  it("leaves out a last window that lacks some of its slack", () => {
    expect(timesOf([...single([10, 1], [1, 9]), windowReading(11, 9, { channel: "c0", availableAt: 97 })])).toEqual([]);
  });

  it("may be any measure or its z, in either direction", () => {
    const readings = runs([10, 5], [4, 1]).map((value, w) =>
      windowReading(w, 1, { measures: { own: { value, z: -value } } }),
    );
    expect(timesOf(readings, only("own", { direction: "below" }))).toEqual([arrival(12)]);
    expect(timesOf(readings, only("own", { direction: "either", scale: "ratio" }))).toEqual([arrival(12)]);
    expect(timesOf(readings, only("own", {}))).toEqual([]);
    expect(timesOf(readings, only("own.z", {}))).toEqual([arrival(12)]);
  });
});

describe("the baseline", () => {
  it("is learning for 30 s of measured signal, and absent where no rule has its feature", () => {
    const states = (readings, options) => outputsOf(readings, options).map(({ baseline }) => baseline);
    expect(states(single([2, 1], [1, "gap"], [3, 1]))).toEqual(runs([5, "learning"], [1, "ready"]));
    expect(states(single([2, "flat"]))).toEqual([undefined, undefined]);
    expect(states(single([1, 1]), only("other", {}))).toEqual([undefined]);
  });

  it("trails by five minutes, and so follows a slow rise", () => {
    expect(timesOf(channelReadings([Array.from({ length: 200 }, (_, w) => 1.02 ** w)]))).toEqual([]);
  });

  it("may be a fixed stretch, which does not follow", () => {
    const readings = channelReadings([Array.from({ length: 200 }, (_, w) => 1.02 ** w)]);
    // The median of windows 0 to 10 is window 5, and 1.02 ** 56 is the first power above 3.
    expect(timesOf(readings, { detection: { baseline: { reference: { toSeconds: 88 } } } })).toEqual([arrival(62)]);
  });

  it("is frozen during an alarm, so a long seizure does not hide the next", () => {
    expect(timesOf(single([5, 1], [30, 9], [2, 1], [2, 9]))).toEqual([arrival(6), arrival(38)]);
  });

  it("takes a lasting change as normal after one alarm, and can alarm above it", () => {
    expect(timesOf(single([40, 1], [200, 5], [2, 20]))).toEqual([arrival(41), arrival(241)]);
  });

  it("recovers from a seizure that began while it was learning", () => {
    expect(timesOf(single([6, 9], [10, 1], [2, 9]))).toEqual([arrival(17)]);
  });

  it("does not make a tiny change large when its values were all equal", () => {
    expect(timesOf(single([10, 1], [9, 1.001]), only("lineLength", { scale: "spread" }))).toEqual([]);
    expect(timesOf(single([10, 0], [9, 1]), only("lineLength", { scale: "spread" }))).toEqual([arrival(11)]);
  });
});

describe("quorum and refractory time", () => {
  const seizing = (count, channels) =>
    channelReadings(Array.from({ length: channels }, (_, c) => runs([10, 1], [3, c < count ? 9 : 1])));
  const quorum = (size) => ({ detection: { rules: { lineLength: { quorum: size } } } });

  it("needs the quorum, but never more channels than are measured", () => {
    expect(timesOf(seizing(2, 4), quorum(3))).toEqual([]);
    expect(alarmsOf(seizing(3, 4), quorum(3))[0].channels).toEqual(["c0", "c1", "c2"]);
    expect(timesOf(seizing(1, 1), quorum(3))).toHaveLength(1);
    expect(timesOf(channelReadings([runs([10, 1], [2, 9]), runs([12, "flat"])]), quorum(2))).toHaveLength(1);
  });

  it.each([
    [20, 1],
    [23, 2],
    [256, 13],
  ])("asks of %i channels that %i fire", (channels, needed) => {
    expect(timesOf(seizing(needed - 1, channels))).toEqual([]);
    expect(timesOf(seizing(needed, channels))).toHaveLength(1);
  });

  it("raises nothing within two minutes of an alarm, and then reports what is still going on", () => {
    expect(timesOf(single([10, 1], [2, 9], [3, 1], [2, 9], [30, 1]))).toEqual([98]);
    expect(timesOf(single([10, 1], [2, 9], [3, 1], [20, 9]))).toEqual([98, 218]);
  });

  it("gives one alarm for an episode that spreads, and another for one that starts elsewhere later", () => {
    const first = runs([10, 1], [30, 9]);
    expect(timesOf(channelReadings([first, runs([14, 1], [26, 9])]))).toEqual([98]);
    expect(timesOf(channelReadings([first, runs([35, 1], [5, 9])]))).toEqual([98, arrival(36)]);
  });
});

describe("streams", () => {
  const lists = [runs([10, 1], [2, 9]), runs([10, 1], [2, 9]), runs([10, 1], [2, 9])];

  function beforeTheEnd(readings) {
    const [input, alarms] = [new Subject(), []];
    input.pipe(raiseAlarms()).subscribe((output) => output.type === "alarm" && alarms.push(output.channels));
    for (const reading of readings) input.next(reading);
    return alarms;
  }

  it("alarm as soon as a window's last channel is in, also with channels filtered out or of mixed rates", () => {
    const readings = channelReadings(lists);
    expect(beforeTheEnd(readings.slice(0, -1))).toEqual([]);
    expect(beforeTheEnd(readings)).toEqual([["c0", "c1", "c2"]]);
    expect(beforeTheEnd(readings.filter(({ channel }) => channel !== "c2"))).toEqual([["c0", "c1"]]);
    const mixed = readings.map((reading) => ({ ...reading, channelCount: reading.channel === "c1" ? 1 : 2 }));
    expect(beforeTheEnd(mixed)).toEqual([["c0", "c1", "c2"]]);
  });

  it("decide an unfinished window at their end", () => {
    expect(alarmsOf(channelReadings(lists).slice(0, -1))[0].channels).toEqual(["c0", "c1"]);
  });

  it("are kept apart when merged, and start afresh when a name starts again", () => {
    const [quiet, loud] = [single([10, 1], [2, 9]), single([10, 100], [2, 900])];
    const merged = quiet.flatMap((reading, w) => [reading, { ...loud[w], source: "other" }]);
    expect(alarmsOf(merged).map(({ source, time }) => [source, time])).toEqual([
      ["test", 98],
      ["other", 98],
    ]);
    expect(timesOf([...quiet, ...loud])).toEqual([98, 98]);
  });

  it("never change an earlier alarm when cut short", () => {
    const list = fc.array(fc.constantFrom(1, 1, 1, 9, 9, "gap"), { minLength: 60, maxLength: 60 });
    fc.assert(
      fc.property(fc.array(list, { minLength: 1, maxLength: 3 }), fc.integer({ min: 0, max: 500 }), (values, cut) => {
        const readings = channelReadings(values.map((each) => [1, 1, 1, 1, ...each]));
        const shortened = readings
          .filter(({ end }) => end <= cut)
          .map((reading) => ({ ...reading, availableAt: Math.min(cut, reading.availableAt) }));
        expect(alarmsOf(shortened)).toEqual(alarmsOf(readings).filter(({ time }) => time <= cut));
      }),
    );
  });
});

describe("channels", () => {
  const lists = [runs([14, 1]), runs([10, 1], [4, 9])];
  const marked = (fields) =>
    channelReadings(lists).map((each) => (each.channel === "c1" ? { ...each, ...fields } : each));

  it("that are not EEG raise no alarm, unless they were named", () => {
    expect(timesOf(marked({ kind: "ecg" }))).toEqual([]);
    expect(timesOf(marked({ kind: "ecg", named: true }))).toEqual([98]);
  });

  it("in pairs neither raise an alarm nor delay one", () => {
    const withPairs = (values) =>
      single([10, 1], [4, values[0]]).flatMap((reading, w) => [
        reading,
        windowReading(w, w < 10 ? 1 : values[1], { channel: "a~b", pair: ["a", "b"] }),
      ]);
    expect(timesOf(withPairs([1, 9]))).toEqual([]);
    expect(outputsOf(withPairs([9, 1])).findIndex(({ type }) => type === "alarm")).toBe(23);
  });

  it("that are overloaded count by the values that they keep", () => {
    expect(timesOf(marked({ status: "overloaded" }))).toEqual([98]);
  });
});

describe("seizure events", () => {
  function eventsOf(readings) {
    const outputs = [];
    from(readings)
      .pipe(raiseAlarms({}, { events: true }))
      .subscribe((output) => output.type === "seizure" && outputs.push(output));
    return outputs;
  }

  it("span the windows over the threshold, with the channels to which they spread", () => {
    expect(eventsOf(channelReadings([runs([10, 1], [3, 9], [7, 1]), runs([11, 1], [4, 9], [5, 1])]))).toEqual([
      { type: "seizure", source: "test", onset: 80, duration: 40, alarmTime: 98, channels: ["c0", "c1"] },
    ]);
  });

  it("are unfinished where the stream ends first, and are given only on request", () => {
    expect(eventsOf(single([10, 1], [3, 9]))).toMatchObject([{ onset: 80, duration: 24, unfinished: true }]);
    expect(outputsOf(single([10, 1], [3, 9], [3, 1])).filter(({ type }) => type === "seizure")).toEqual([]);
  });
});

describe("the anticipation rules", () => {
  const on = { detection: { enabled: false }, anticipation: { enabled: true } };

  it("are off by default, and then need a drift of minutes", () => {
    expect(timesOf(withZ([100, 0], [50, 2]))).toEqual([]);
    expect(alarmsOf(withZ([100, 0], [50, 2]), on)).toMatchObject([{ kind: "anticipation", time: arrival(111) }]);
    expect(timesOf(withZ([100, 0], [8, 20], [50, 0]), on)).toEqual([]);
  });

  it("see a fall in coherence", () => {
    const readings = runs([100, 0.6], [20, 0.4]).map((value, w) =>
      windowReading(w, 1, { measures: { phaseCoherence: { value } } }),
    );
    expect(alarmsOf(readings, on)[0].reason).toBe(
      "phase coherence over 2 robust SD from its baseline in 12 of 24 windows",
    );
  });
});

it.each([
  [{ needed: 3 }, "detection.rules.lineLength.needed must be at most windows"],
  [{ threshold: 0.5 }, "threshold must be above 1 for a ratio"],
  [{ treshold: 4 }, "there is no option detection.rules.lineLength.treshold"],
])("refuses the rule %j", (lineLength, message) => {
  expect(() => raiseAlarms({ detection: { rules: { lineLength } } })).toThrow(message);
});
