import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { fairStore } from "../../../../app/pages/dashboard/fair-store.js";
import { historyKeeper } from "../../../../app/pages/dashboard/history.js";
import { chunkAt } from "../../../../src/model/chunk.js";
import { quickProfile } from "../../../support/live.js";
import { reading, upTo } from "../../../support/readings.js";

const streamAt = (samplingRate) => ({ source: "bed", channels: [{ label: "Cz", samplingRate }] });
const floats = (base64) => [...new Float32Array(Uint8Array.from(Buffer.from(base64, "base64")).buffer)];

describe("a fair store", () => {
  it("never holds more than its budget", () => {
    const put = fc.tuple(fc.nat(2), fc.nat(20), fc.integer({ min: 1, max: 130 }));
    fc.assert(
      fc.property(fc.array(put, { minLength: 10, maxLength: 40 }), (puts) => {
        const store = fairStore(100);
        const shelves = upTo(3).map(() => store.openShelf());
        for (const [shelf, key, bytes] of puts) {
          shelves[shelf].put(key, bytes, bytes);
          const held = shelves.flatMap((each) => upTo(21).map((n) => each.get(n - 1) ?? 0));
          expect(held.reduce((a, b) => a + b)).toBeLessThanOrEqual(100);
        }
      }),
    );
  });

  it("takes the oldest from the fullest shelf, and frees the bytes of one that closes", () => {
    const store = fairStore(100);
    const [slow, fast] = [store.openShelf(), store.openShelf()];
    slow.put(1, "kept", 30);
    for (const n of upTo(50)) fast.put(n, n, 10);
    expect([slow.get(1), fast.size, fast.get(43), fast.get(44)]).toEqual(["kept", 7, undefined, 44]);
    fast.close();
    slow.put(2, "too", 70);
    expect(slow.size).toBe(2);
  });

  it("lets a retired shelf keep what there is room for, and give way to the others", () => {
    const store = fairStore(170);
    const [ended, live] = [store.openShelf(), store.openShelf()];
    for (const n of upTo(17)) ended.put(n, n, 10);
    ended.retire();
    expect(ended.size).toBe(17);
    for (const n of upTo(50)) live.put(n, n, 10);
    expect([ended.size, live.size]).toEqual([1, 16]);
  });
});

describe("a stream's history", () => {
  it("keeps each bin's least and greatest sample, and nothing for lost ones", () => {
    const stream = streamAt(512);
    const { traces } = historyKeeper(quickProfile())(stream);
    const lost = Number.NaN;
    traces.add(chunkAt(stream, 0, [Float64Array.of(3, -1, 9, 2, lost, lost, lost, lost, 5, lost, 4, 4)]));
    expect(floats(traces.since(0, 0)[0][1]).slice(0, 7)).toEqual([-1, 9, lost, lost, 4, 5, lost]);
  });

  it("keeps the same last ten seconds of traces however the samples are chunked", () => {
    fc.assert(
      fc.property(fc.constantFrom(100, 173.61, 256, 1000), fc.integer({ min: 7, max: 5000 }), (rate, size) => {
        const stream = streamAt(rate);
        const samples = Float64Array.from({ length: Math.round(25 * rate) }, (_, n) => Math.sin(n));
        const [whole, pieces] = [samples.length, size].map((step) => {
          const { traces } = historyKeeper(quickProfile())(stream);
          for (let at = 0; at < samples.length; at += step)
            traces.add(chunkAt(stream, at, [samples.subarray(at, at + step)]));
          return traces.since(0, 0);
        });
        expect(pieces).toEqual(whole);
        expect((whole.length * 32) / Math.min(rate, 128)).toBeCloseTo(10.2, 0);
      }),
    );
  });

  it("gives the last hour's rows in batches, each row once", () => {
    const history = historyKeeper(quickProfile())(streamAt(256));
    for (const n of upTo(1000)) history.addEvent(reading("bed", n, { lineLength: { value: n } }));
    const first = history.rows.from(0, 400);
    const second = history.rows.from(first.next, 400);
    const values = [first, second].flatMap(({ lanes }) => lanes[0]["value:lineLength"]);
    expect(values).toEqual(upTo(1000).slice(549));
    expect(history.rows.from(second.next, 400)).toBeUndefined();
  });

  it("lets go of the oldest windows' samples, and keeps their readings longer", async () => {
    const history = historyKeeper(quickProfile())(streamAt(256));
    const samples = new Float64Array(2 ** 17);
    for (const n of upTo(100)) {
      const segment = { channel: "Cz", gridStart: 8 * n, samples, length: 2, samplingRate: 256, filledAt: [] };
      history.addEnsemble({ segment, surrogates: () => [] });
      history.addEvent(reading("bed", n, {}));
    }
    const [oldest, newest] = await Promise.all([8, 800].map((start) => history.inspect({ channel: 0, start })));
    expect([oldest.reading.start, oldest.waveforms, newest.waveforms.window]).toEqual([8, undefined, [0, 0]]);
  });
});
