import { createSocket } from "node:dgram";
import { createRequire } from "node:module";
import { addInfo, epoch } from "@neurosity/pipes";
import fc from "fast-check";
import { zipSamples } from "muse-js";
import { from, of } from "rxjs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { toNeurosityEpochs, toNeurositySamples } from "../../../sinks/index.js";
import { acceptOpenBci, fromMuse, fromNeurosity } from "../../../sources/index.js";
import { chunkAt } from "../../../src/model/chunk.js";
import { noise, until } from "../../support/live.js";
import { collect } from "../../support/signals.js";

/** One array a channel, with undefined where there is a gap. */
function laidOut(chunks) {
  const channels = chunks[0].data.map(() => []);
  for (const { index, data } of chunks) {
    expect(index[0]).toBeGreaterThanOrEqual(channels[0].length);
    for (const [c, samples] of data.entries())
      for (const [n, value] of samples.entries()) channels[c][index[c] + n] = value;
  }
  return channels.map((samples) => [...samples]);
}

describe("fromMuse", () => {
  const requireAsMuse = createRequire(createRequire(import.meta.url).resolve("muse-js"));
  const rxjs6 = requireAsMuse("rxjs");
  const packet = (n, first, electrodes = [0, 1, 2, 3]) =>
    electrodes.map((electrode) => ({
      index: (first + n) % 65_536,
      electrode,
      timestamp: n * 46.875,
      samples: Array.from({ length: 12 }, (_, at) => 1000 * electrode + 12 * n + at),
    }));
  const packets = (count, first = 0) => Array.from({ length: count }, (_, n) => packet(n, first));
  const ramp = (count) =>
    [0, 1, 2, 3].map((electrode) => Array.from({ length: 12 * count }, (_, n) => 1000 * electrode + n));
  const samplesOf = async (readings, options) => laidOut(await collect(fromMuse(rxjs6.from(readings), options)));

  it("takes muse-js's own observables, and agrees with its zipSamples across the counter's wrap", async () => {
    const readings = packets(20, 65_530).flat();
    const zipped = await zipSamples(rxjs6.from(readings)).pipe(requireAsMuse("rxjs/operators").toArray()).toPromise();
    expect(await samplesOf(readings)).toEqual([0, 1, 2, 3].map((c) => zipped.map(({ data }) => data[c])));
    const [{ stream }] = await collect(fromMuse(rxjs6.from(readings)));
    expect(stream.channels).toEqual(
      ["TP9", "AF7", "AF8", "TP10"].map((label) => ({ label, samplingRate: 256, unit: "uV" })),
    );
  });

  it("gives the same samples when packets come late or twice", async () => {
    const delays = fc.array(fc.nat(20), { minLength: 160, maxLength: 160 });
    const property = fc.asyncProperty(delays, fc.integer({ min: 65_510, max: 65_540 }), async (late, first) => {
      const readings = packets(20, first).flat();
      const timed = [...readings, ...readings].map((reading, n) => [(n % 80) + (n ? late[n] : -1), reading]);
      expect(await samplesOf(timed.sort(([a], [b]) => a - b).map(([, reading]) => reading))).toEqual(ramp(20));
    });
    await fc.assert(property);
  });

  it("makes lost samples of one electrode's missing packet, and a gap of everyone's", async () => {
    const [readings, expected] = [packets(30), ramp(30)];
    readings[2] = packet(2, 0, [0, 1, 3]);
    readings[20] = [];
    expected[2].fill(Number.NaN, 24, 36);
    expect(await samplesOf(readings.flat())).toEqual(expected.map((samples) => samples.fill(undefined, 240, 252)));
  });

  it("goes on after a gap when the counter is reset", async () => {
    const [samples] = await samplesOf([...packet(0, 5000), ...packet(0, 0), ...packet(1, 0)]);
    expect([samples.length, samples.filter((value) => value !== undefined).length]).toEqual([24 * 12, 36]);
  });

  it("takes AUX only when asked, emits as packets arrive, and lets go of the client", async () => {
    const five = packet(0, 0, [4, 0, 1, 2, 3]);
    expect([(await samplesOf(five)).length, (await samplesOf(five, { aux: true }))[4][0]]).toEqual([4, 4000]);
    const [client, next] = [new rxjs6.Subject(), vi.fn()];
    const subscription = fromMuse(client).subscribe(next);
    for (const reading of five) client.next(reading);
    subscription.unsubscribe();
    expect([next.mock.calls.length, client.observers.length]).toEqual([1, 0]);
  });

  it("says so when it is given something else", async () => {
    await expect(samplesOf([{ data: [1, 2, 3, 4], index: 0 }])).rejects.toThrow(/Pass the client's eegReadings/);
  });
});

describe("the @neurosity/pipes adapters", () => {
  const data = noise(2, 600).map((samples) => [...samples]);
  const info = { samplingRate: 250, channelNames: ["C3", "C4"] };
  const samplesAt = (timeOf, values = data) =>
    from(values[0].map((value, n) => ({ data: [value, values[1][n]], timestamp: timeOf(n) }))).pipe(addInfo(info));
  const read = async (source, options) => laidOut(await collect(fromNeurosity(source, options)));
  const stream = { source: "bed", channels: info.channelNames.map((label) => ({ label, samplingRate: 250 })) };

  it("count samples, whatever their time stamps, and take the rate and names from info", async () => {
    const chunks = await collect(fromNeurosity(samplesAt((n) => 500 * Math.floor(n / 50))));
    expect([laidOut(chunks), chunks[0].stream.channels]).toEqual([data, stream.channels]);
    await expect(read(of({ data: [1], timestamp: 0 }))).rejects.toThrow(/Pass samplingRate/);
    await expect(read(of({ psd: [[1]], info }))).rejects.toThrow(/data must hold/);
  });

  it.each([
    [200, 200],
    [200, 100],
    [256, 100],
    [64, 1],
  ])("take each sample once from epochs of %d every %d, with good time stamps or none", async (duration, interval) => {
    for (const timeOf of [(n) => 4 * n, () => 0]) {
      const epochs = await collect(samplesAt(timeOf).pipe(epoch({ duration, interval })));
      const first = data[0].indexOf(epochs[0].data[0][0]);
      expect(await read(from(epochs))).toEqual(data.map((samples) => samples.slice(first)));
    }
  });

  it("keep the length of a flat signal", async () => {
    const flat = data.map((samples) => samples.map(() => 0));
    for (const interval of [50, 100]) {
      expect(await read(samplesAt((n) => 4 * n, flat).pipe(epoch({ duration: 100, interval })))).toEqual(flat);
      expect(
        await read(samplesAt(() => 0, flat).pipe(epoch({ duration: 100, interval })), { intervalSamples: interval }),
      ).toEqual(flat);
    }
  });

  it("give samples that the library's own epoch takes", async () => {
    const chunks = of(
      chunkAt(
        stream,
        0,
        data.map((samples) => Float64Array.from(samples)),
      ),
    );
    const epochs = await collect(
      chunks.pipe(toNeurositySamples({ startTimeMs: 1000 }), epoch({ duration: 300, interval: 300 })),
    );
    expect(epochs[1]).toEqual({ data: data.map((samples) => samples.slice(300)), info: { ...info, startTime: 2200 } });
  });

  it("carry a gap there and back in the time stamps", async () => {
    const chunks = [0, 16, 48].map((index) => chunkAt(stream, index, noise(2, 16, index)));
    for (const convert of [toNeurosityEpochs(), toNeurositySamples()])
      expect(await read(from(chunks).pipe(convert), { deviceClock: true })).toEqual(laidOut(chunks));
  });
});

describe("acceptOpenBci", () => {
  async function listening() {
    const [chunks, warnings, urls, gui] = [[], [], [], createSocket("udp4")];
    const subscription = acceptOpenBci({
      port: 0,
      samplingRate: 250,
      onListening: (url) => urls.push(new URL(url)),
      onWarning: (text) => warnings.push(text),
    }).subscribe((chunk) => chunks.push(chunk));
    onTestFinished(() => {
      subscription.unsubscribe();
      gui.close();
    });
    const url = await until(() => urls[0]);
    return { chunks, warnings, url, send: (text) => gui.send(`${text}\r\n`, Number(url.port), "127.0.0.1") };
  }

  it("reads timeSeriesRaw and the older eeg, on loopback, and ignores the rest with one warning each", async () => {
    const { chunks, warnings, url, send } = await listening();
    send('{"type":"timeSeriesRaw","data":[[1.5,-2.0E-4],[3.0,NaN]]}');
    for (const other of [
      '{"type":"fft","data":[[1],[2]]}',
      '{"type":"timeSeriesFilt","data":[[1],[2]]}',
      "/openbci",
      '{"type":"eeg","data":[1]}',
      '{"type":"eeg","data":["a",1]}',
    ])
      send(other);
    send('{"type":"eeg","data":[5.0,6.0]}');
    await until(() => chunks.length === 2);
    expect(laidOut(chunks)).toEqual([
      [1.5, -0.0002, 5],
      [3, Number.NaN, 6],
    ]);
    expect([url.hostname, chunks[0].stream.channels[1]]).toEqual([
      "127.0.0.1",
      { label: "ch2", samplingRate: 250, unit: "uV" },
    ]);
    expect(warnings).toEqual(
      [/TimeSeriesRaw/, /not JSON/, /began with 2 channels/, /not a table/].map((text) => expect.stringMatching(text)),
    );
    await expect(collect(acceptOpenBci({ port: Number(url.port), samplingRate: 250 }))).rejects.toThrow(
      /port is in use/,
    );
  });

  it("makes a gap of a pause in the stream", async () => {
    const { chunks, send } = await listening();
    const now = vi.spyOn(performance, "now");
    onTestFinished(() => now.mockRestore());
    for (const [n, timeMs] of [0, 1500, 5500].entries()) {
      now.mockReturnValue(timeMs);
      send('{"type":"eeg","data":[1]}');
      await until(() => chunks.length > n);
    }
    expect(chunks.map(({ index }) => index[0])).toEqual([0, 1, 1002]);
  });
});
