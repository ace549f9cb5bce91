import { Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { concat, map, of, tap, throwError } from "rxjs";
import { describe, expect, it, vi } from "vitest";
import {
  analyze,
  bandPass,
  fanOutSurrogates,
  gateStationarity,
  reduceMeasures,
  rollingIndicators,
  segment,
  trimEndpoints,
} from "../../operators/index.js";
import { ndjsonSink } from "../../sinks/ndjson.js";
import { fromArrays } from "../../sources/from-arrays.js";
import { simulateEeg } from "../../sources/simulated/simulate-eeg.js";
import {
  inlineExecutor,
  lineLength,
  predictionError,
  resolveProfile,
  slopeAsymmetry,
  workerPool,
} from "../../src/index.js";
import { chunkAt } from "../../src/model/chunk.js";
import { collect, eegNoise, segmentsOf, whiteNoise } from "../support/signals.js";

const executor = inlineExecutor();
const ensemblesOf = (samples, count = 19, window = 256) =>
  segmentsOf(samples, { samples: window }).pipe(fanOutSurrogates({ count }));

/** An executor whose jobs end when the test says so. */
function manualExecutor() {
  const jobs = [];
  const run = (_job, signal) =>
    new Promise((resolve) => jobs.push({ signal, finish: () => resolve({ measures: { x: { value: 1 } } }) }));
  return { jobs, concurrency: 2, run };
}

describe("results", () => {
  it("are the same for any chunk size, executor and source name", async () => {
    const data = [eegNoise(4700), eegNoise(4700, 2)];
    const pool = workerPool({ workers: 3 });
    const run = async (chunkSamples, source, where) => {
      const readings = await collect(
        fromArrays(data, { samplingRate: 256, chunkSamples, source }).pipe(analyze("monitor", { executor: where })),
      );
      return JSON.stringify(readings.map((reading) => ({ ...reading, source: "" })));
    };
    const expected = await run(5000, "a", executor);
    expect(JSON.parse(expected)).toHaveLength(4);
    expect(await run(7, "b", pool)).toBe(expected);
    expect(await run(1000, "c", undefined)).toBe(expected);
    await pool.close();
  });

  it("of a pipeline built by hand, in either order, are those of analyze", async () => {
    const chunks = fromArrays([eegNoise(2560)], { samplingRate: 256 });
    const front = chunks.pipe(segment({ seconds: 8, slackSeconds: 2 }), bandPass({ lowHz: 0.5, highHz: 45 }));
    const back = (ensembles) =>
      collect(ensembles.pipe(reduceMeasures([predictionError(), slopeAsymmetry()], { executor }), rollingIndicators()));
    const profile = resolveProfile("monitor", {
      measures: ["predictionError", "slopeAsymmetry"],
      parameters: { iaaft: { tolerance: 0 } },
      alarms: null,
    });
    const expected = await collect(chunks.pipe(analyze(profile, { executor })));
    expect(await back(front.pipe(trimEndpoints(), fanOutSurrogates(), gateStationarity()))).toEqual(expected);
    expect(await back(front.pipe(gateStationarity(), trimEndpoints(), fanOutSurrogates()))).toEqual(expected);
  });

  it("rest on the surrogates that an ensemble yields, which differ by seed and window", async () => {
    const second = { name: "second", tail: "both", of: (series) => series[1] };
    const ensembles = await collect(ensemblesOf(whiteNoise(512), 3));
    const seconds = async (ensemble) => {
      const values = [];
      for await (const surrogate of ensemble.surrogates()) values.push(surrogate[1]);
      return values;
    };
    const [reading] = await collect(of(ensembles[0]).pipe(reduceMeasures([second])));
    expect(reading.measures.second.surrogateValues).toEqual(await seconds(ensembles[0]));
    expect(await seconds({ ...ensembles[0], seed: 2 })).not.toEqual(await seconds(ensembles[0]));
    expect(ensembles[0].segment.hash).not.toEqual(ensembles[1].segment.hash);
  });

  it("hold values alone without surrogates", async () => {
    const [reading] = await collect(
      ensemblesOf(whiteNoise(256), 0).pipe(reduceMeasures([slopeAsymmetry()], { executor }), rollingIndicators()),
    );
    expect([Object.keys(reading.measures.slopeAsymmetry), reading.nonlinearity]).toEqual([["value"], undefined]);
  });

  it("of a changed copy of a built-in measure are the copy's", async () => {
    const [reading] = await collect(
      ensemblesOf(whiteNoise(256)).pipe(reduceMeasures([{ ...lineLength(), of: () => 7 }])),
    );
    expect(reading.measures.lineLength).toEqual({ value: 7 });
  });

  it.each([
    ["flag", ["slopeAsymmetry"]],
    ["drop", []],
  ])("of a window whose amplitude triples are marked under %s", async (mode, kept) => {
    const samples = whiteNoise(2048).map((value, i) => (i < 1024 ? value : 3 * value));
    const [reading] = await collect(
      ensemblesOf(samples, 39, 2048).pipe(gateStationarity({ mode }), reduceMeasures([slopeAsymmetry()], { executor })),
    );
    expect(reading).toMatchObject({
      status: "nonstationary",
      reason: expect.stringContaining("amplitude varies more"),
    });
    expect(Object.keys(reading.measures)).toEqual(kept);
  });
});

describe("faults", () => {
  it("cost one window and never the stream", async () => {
    const samples = whiteNoise(768);
    const fussy = {
      name: "fussy",
      tail: "none",
      of(series) {
        if (series[0] === samples[256]) throw new Error("not this one");
        return Number.NaN;
      },
    };
    const readings = await collect(ensemblesOf(samples).pipe(reduceMeasures([fussy])));
    expect(readings.map(({ status, reason }) => reason ?? status)).toEqual(["ok", "not this one", "ok"]);
    expect(readings[0].measures.fussy).toEqual({ value: null, reason: "the value is not a finite number" });
  });

  it("of the source come after the readings of the windows before them", async () => {
    const seen = [];
    const failing = concat(
      ensemblesOf(whiteNoise(768)),
      throwError(() => new Error("torn")),
    );
    await expect(
      failing.pipe(reduceMeasures([lineLength()], { executor })).forEach((reading) => void seen.push(reading)),
    ).rejects.toThrow("torn");
    expect(seen).toHaveLength(3);
  });
});

describe("flow", () => {
  it("keeps the windows' order when jobs end out of order", async () => {
    const manual = manualExecutor();
    const done = collect(ensemblesOf(whiteNoise(512)).pipe(reduceMeasures([lineLength()], { executor: manual })));
    await vi.waitUntil(() => manual.jobs.length === 2, { timeout: 20_000 });
    for (const job of manual.jobs.toReversed()) job.finish();
    expect((await done).map(({ start }) => start)).toEqual([0, 1]);
  });

  it("stops an endless source while workers are busy, and aborts their jobs on unsubscribing", async () => {
    const manual = manualExecutor();
    let windows = 0;
    const subscription = simulateEeg({ channels: 1, seconds: Infinity })
      .pipe(
        segment({ seconds: 1 }),
        fanOutSurrogates(),
        tap(() => windows++),
        reduceMeasures([lineLength()], { executor: manual }),
      )
      .subscribe();
    await vi.waitUntil(() => windows >= 16, { timeout: 20_000 });
    await sleep(200);
    expect(windows).toBe(16);
    subscription.unsubscribe();
    expect(manual.jobs.map(({ signal }) => signal.aborted)).toEqual([true, true]);
  });

  it("stops the source behind a stalled sink, and loses nothing", async () => {
    const [lines, held] = [[], []];
    let stalled = true;
    let windows = 0;
    const stream = new Writable({
      highWaterMark: 1,
      write(line, _encoding, done) {
        lines.push(JSON.parse(line));
        if (stalled) held.push(done);
        else done();
      },
    });
    simulateEeg({ channels: 1, seconds: 200 })
      .pipe(
        segment({ seconds: 1 }),
        fanOutSurrogates(),
        tap(() => windows++),
        reduceMeasures([lineLength()], { executor }),
        map(({ start }) => ({ start })),
      )
      .subscribe(ndjsonSink(stream));
    await vi.waitUntil(() => lines.length === 1, { timeout: 20_000 });
    await sleep(300);
    expect(windows).toBeLessThan(12);
    stalled = false;
    held[0]();
    await vi.waitUntil(() => lines.length === 200, { timeout: 20_000 });
    expect(lines.map(({ start }) => start)).toEqual([...Array(200).keys()]);
  });

  it("sheds a live stream's oldest windows fairly, each as a reading", async () => {
    const stream = { source: "s", live: true, channels: ["a", "b", "c"].map((label) => ({ label, samplingRate: 64 })) };
    const burst = of(
      chunkAt(
        stream,
        0,
        [1, 2, 3].map((seed) => whiteNoise(64 * 20, seed)),
      ),
    );
    const readings = await collect(
      burst.pipe(
        segment({ seconds: 1 }),
        fanOutSurrogates(),
        reduceMeasures([lineLength()], { executor, queueWindows: 6 }),
      ),
    );
    expect(readings).toHaveLength(60);
    const measured = readings.filter(({ status }) => status === "ok").map(({ channel, start }) => `${channel}${start}`);
    expect(measured).toEqual(["a0", "a18", "b18", "c18", "a19", "b19", "c19"]);
    expect(readings[1]).toMatchObject({ status: "overloaded", reason: expect.stringContaining("fell behind") });
  });
});
