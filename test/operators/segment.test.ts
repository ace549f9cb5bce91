import fc from "fast-check";
import { concat, from, merge } from "rxjs";
import { describe, expect, it } from "vitest";
import { segment } from "../../operators/segment.js";
import { fromArrays } from "../../sources/from-arrays.js";
import { chunkAt } from "../../src/model/chunk.js";
import { collect, segmentsOf, series, whiteNoise } from "../support/signals.js";

const ramp = (length) => series(length, (i) => i);
const cut = (samples, options, rate) => collect(segmentsOf(samples, options, rate));
const withoutStream = (segments) => segments.map(({ stream: _, ...rest }) => rest);
const streamOf = (...rates) => ({
  source: "s",
  channels: rates.map((samplingRate, c) => ({ label: `c${c}`, samplingRate })),
});
const lose = (samples, from, count) => samples.fill(Number.NaN, from, from + count);

describe("window lengths", () => {
  it.each([
    [23.6, 173.61, 4096],
    [8, 250, 2048],
    [8, 256, 2048],
    [8, 200, 1600],
    [8, 173.61, 1440],
  ])("%s s at %s Hz is %s samples", async (seconds, rate, length) => {
    expect((await cut(ramp(5000), { seconds }, rate))[0].length).toBe(length);
  });

  it("takes a length in samples exactly, also a prime", async () => {
    expect((await cut(ramp(2100), { samples: 1009 })).map((each) => each.samples.length)).toEqual([1009, 1009]);
  });

  it("sizes windows for the rate after decimation", async () => {
    expect((await cut(ramp(9000), { seconds: 8, decimateToHz: 256 }, 1000))[0].length).toBe(4 * 2048);
  });

  it("names the rule and the value when a window is too short for the rate", async () => {
    await expect(cut(ramp(999), { seconds: 0.1 })).rejects.toThrow("must be at least 0.25 s at 256 Hz; got 0.1 s");
    expect(() => segment({ seconds: -1 })).toThrow("segment: seconds must be above 0; got -1.");
    expect(() => segment({ second: 8 })).toThrow("there is no option second");
    expect(() => segment({ seconds: 8, samples: 64 })).toThrow("not both");
  });
});

describe("cutting", () => {
  it("hops, adds slack, and gives the last window the slack that is left", async () => {
    const segments = await cut(ramp(330), { samples: 128, hopSamples: 100, slackSamples: 20 }, 100);
    expect(segments.map(({ start, availableAt, samples }) => [start, availableAt, samples[0], samples.length])).toEqual(
      [
        [0, 1.48, 0, 148],
        [1, 2.48, 100, 148],
        [2, 3.3, 200, 130],
      ],
    );
  });

  it("skips samples when the hop is longer than the window", async () => {
    expect((await cut(ramp(700), { samples: 64, hopSamples: 300 })).map(({ samples }) => samples[63])).toEqual([
      63, 363, 663,
    ]);
  });

  it("gives the same segments however the samples are chunked", async () => {
    const data = [whiteNoise(900), lose(lose(lose(whiteNoise(900, 2), 125, 6), 380, 40), 668, 4)];
    const options = { samples: 128, slackSamples: 30 };
    const chunked = (chunkSamples) =>
      collect(fromArrays(data, { samplingRate: 256, chunkSamples }).pipe(segment(options)));
    const whole = withoutStream(await chunked(900));
    expect(whole.map(({ channel }) => channel).join("")).toBe("ch1ch2".repeat(7));
    await fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 400 }),
        async (size) => void expect(withoutStream(await chunked(size))).toEqual(whole),
      ),
    );
  });

  it("ignores samples that come twice, and copies those of a reused array", async () => {
    const stream = streamOf(256);
    const reused = new Float64Array(40);
    function* chunks() {
      for (const index of [0, 20, 0, 40]) yield chunkAt(stream, index, [reused.fill(0).map((_, i) => index + i)]);
    }
    expect((await collect(from(chunks()).pipe(segment({ samples: 80 }))))[0].samples).toEqual(ramp(80));
  });

  it("orders channels of mixed rates by time, and tells one that is too slow", async () => {
    const chunk = { stream: streamOf(128, 256, 1), index: [0, 0, 0], data: [ramp(256), ramp(512), ramp(2)] };
    const segments = await collect(from([chunk]).pipe(segment({ seconds: 1 })));
    expect(segments.map(({ channel, start, status }) => `${channel} ${start} ${status}`)).toEqual([
      "c0 0 ok",
      "c1 0 ok",
      "c0 1 ok",
      "c1 1 ok",
      "c2 0 short",
    ]);
  });

  it.each([concat, merge])("keeps streams apart that share a pipeline", async (join) => {
    const source = (offset) => fromArrays([series(200, (i) => i + offset)], { samplingRate: 256, chunkSamples: 50 });
    const segments = await collect(join(source(0), source(1000)).pipe(segment({ samples: 128 })));
    expect(segments.map(({ samples }) => samples[127])).toEqual([127, 1127]);
  });
});

describe("statuses", () => {
  const statusesOf = async (samples, options = {}) =>
    (await cut(samples, { samples: 256, ...options })).map(({ status }) => status);

  it("gives one short segment to a stream shorter than a window, and none to a tail", async () => {
    expect(await cut(ramp(100), { samples: 256 })).toMatchObject([
      { status: "short", reason: expect.stringContaining("100 samples") },
    ]);
    expect(await statusesOf(ramp(300))).toEqual(["ok"]);
  });

  it("calls equal samples flat, and over a tenth at the extremes clipped", async () => {
    expect(await statusesOf(ramp(512).fill(3, 0, 256))).toEqual(["flat", "ok"]);
    expect(await statusesOf(ramp(256).fill(999, 10, 34))).toEqual(["ok"]);
    expect(await statusesOf(ramp(256).fill(999, 10, 35))).toEqual(["clipped"]);
  });

  it("fails samples whose powers would overflow", async () => {
    expect(await statusesOf(series(256, (i) => i * 1e200))).toEqual(["failed"]);
  });

  it("fills a loss of up to 50 ms with a straight line", async () => {
    const [{ status, samples, filledAt }] = await cut(lose(ramp(256), 100, 12), { samples: 256 });
    expect([status, filledAt.length, samples]).toEqual(["ok", 12, ramp(256)]);
  });

  it("calls a longer loss a gap, also on both sides of a window's edge", async () => {
    expect(await statusesOf(lose(ramp(768), 300, 13))).toEqual(["ok", "gap", "ok"]);
    expect(await statusesOf(lose(ramp(768), 250, 13), { slackSamples: 20 })).toEqual(["gap", "gap", "ok"]);
  });

  it("calls many short losses a gap once they pass 5%", async () => {
    expect(await statusesOf(lose(lose(ramp(256), 10, 7), 99, 6))).toEqual(["gap"]);
  });

  it("lets a gap in the slack shorten the slack alone", async () => {
    const [first] = await cut(lose(ramp(600), 270, 50), { samples: 256, slackSamples: 64 });
    expect([first.status, first.samples.length]).toEqual(["ok", 270]);
  });

  it("treats an index jump and infinities as losses", async () => {
    const stream = streamOf(256);
    const chunks = [chunkAt(stream, 0, [ramp(256).fill(Infinity, 5, 50)]), chunkAt(stream, 768, [ramp(256)])];
    expect((await collect(from(chunks).pipe(segment({ samples: 256 })))).map(({ status }) => status)).toEqual([
      "gap",
      "gap",
      "gap",
      "ok",
    ]);
  });
});
