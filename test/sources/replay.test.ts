import { firstValueFrom } from "rxjs";
import { afterEach, describe, expect, it, vi } from "vitest";
import { analyze } from "../../operators/analyze.js";
import { fromArrays } from "../../sources/from-arrays.js";
import { pull } from "../../sources/pull.js";
import { simulateEeg } from "../../sources/simulated/simulate-eeg.js";
import { chunkAt, chunkEnd } from "../../src/model/chunk.js";
import { collect, whiteNoise } from "../support/signals.js";

const stream = { source: "s", channels: [{ label: "a", samplingRate: 100 }] };
const samplesOf = (chunks) => chunks.flatMap(({ data }) => [...data[0]]);

afterEach(() => vi.useRealTimers());

describe("a lossless source", () => {
  it("paces replay by the signal's own time, and leaves no timer behind", async () => {
    vi.useFakeTimers();
    const chunks = [];
    const subscription = fromArrays([whiteNoise(1000)], { samplingRate: 100, speed: 2 }).subscribe((chunk) =>
      chunks.push(chunk),
    );
    await vi.advanceTimersByTimeAsync(2050);
    expect(chunkEnd(chunks.at(-1))).toBeCloseTo(4, 1);
    subscription.unsubscribe();
    expect(vi.getTimerCount()).toBe(0);
  });

  it("crosses a long gap a minute at a time", async () => {
    const chunks = await collect(
      pull(() => [chunkAt(stream, 0, [Float64Array.of(1)]), chunkAt(stream, 360_000, [Float64Array.of(2)])]),
    );
    expect(samplesOf(chunks)).toEqual([1, 2]);
    expect(Math.max(...chunks.slice(1).map((chunk, at) => chunkEnd(chunk) - chunkEnd(chunks[at])))).toBeLessThan(60.02);
    expect(chunks.at(-1)).toMatchObject({ index: [360_001], last: true });
  });

  it("closes its reader when unsubscribed", async () => {
    let closed = false;
    function* endless() {
      try {
        for (let index = 0; ; index++) yield chunkAt(stream, index, [Float64Array.of(index)]);
      } finally {
        closed = true;
      }
    }
    await firstValueFrom(pull(endless));
    await vi.waitFor(() => expect(closed).toBe(true));
  });
});

it("fromArrays reads null as a lost sample, and refuses ragged arrays", async () => {
  expect(samplesOf(await collect(fromArrays([[1, null]], { samplingRate: 1 })))).toEqual([1, Number.NaN]);
  expect(() => fromArrays([[1], [1, 2]], { samplingRate: 1 })).toThrow("all of one length");
  expect(() => fromArrays([1, 2], { samplingRate: 1 })).toThrow("one array a channel");
});

describe("simulateEeg", () => {
  it("is fixed by its seed", async () => {
    const [first, again, other] = await Promise.all(
      [1, 1, 2].map(async (seed) => samplesOf(await collect(simulateEeg({ seed, seconds: 2 })))),
    );
    expect(first).toHaveLength(512);
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  it("is deterministic during its rhythm, and not before or after", async () => {
    const readings = await collect(
      simulateEeg({ channels: 1, seconds: 96, onsetSeconds: 24, episodeSeconds: 42 }).pipe(analyze()),
    );
    const strong = readings.filter(({ determinism }) => determinism?.z > 6).map(({ gridStart }) => gridStart);
    expect(strong).toEqual(expect.arrayContaining([32, 40, 48]));
    expect(strong.filter((start) => start < 16 || start > 64)).toEqual([]);
  });
});
