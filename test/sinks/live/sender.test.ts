import { once } from "node:events";
import { build } from "esbuild";
import { unpack } from "msgpackr";
import { concatWith, from, of, throwError } from "rxjs";
import { describe, expect, it, onTestFinished } from "vitest";
import { WebSocketServer } from "ws";
import { createSender, publishReadings, sendChunks } from "../../../sinks/index.js";
import { chunkAt } from "../../../src/model/chunk.js";
import {
  analysed,
  client,
  labels,
  metric,
  noise,
  part,
  quickProfile,
  RATE,
  relay,
  testServer,
  until,
} from "../../support/live.js";
import { chromiumPath, noChromium, root } from "../../support/needs.js";
import { readingsIn } from "../../support/readings.js";

const data = noise(2, 6 * RATE);
const timeline = (events) =>
  readingsIn(events)
    .filter(({ channel }) => channel === "E0")
    .map(({ start, status }) => `${start} ${status}`);

function senderTo(url, options = {}) {
  const sender = createSender({ url, stream: "bed", samplingRate: RATE, channels: labels(2), ...options });
  onTestFinished(sender.abort);
  return sender;
}

describe("createSender", () => {
  it.each(["msgpack", "json"])(
    "as %s loses and repeats nothing though its connection is cut again and again",
    async (encoding) => {
      const server = await testServer();
      const [link, warnings] = [await relay(server.url), []];
      const sender = senderTo(link.url, { encoding, onWarning: (message) => warnings.push(message) });
      for (let at = 0; at < data[0].length; at += 400) {
        sender.send(part(data, at, at + 200));
        await until(async () => (await metric(server.url, 'phasewatch_samples_total{stream="bed"}')) >= at + 200);
        sender.send(part(data, at + 200, at + 400));
        link.cut();
      }
      await sender.end();
      expect(server.events).toEqual(await analysed(data));
      expect(link.connections).toBe(5);
      expect(warnings[0]).toMatch(/connection to ws:\/\/127.0.0.1:\d+\/ingest is lost/);
    },
  );

  it("sends float32 bytes only where that changes no value, and a copy of what it was given", async () => {
    const [mock, frames] = [new WebSocketServer({ host: "127.0.0.1", port: 0 }), []];
    onTestFinished(() => mock.close());
    await once(mock, "listening");
    mock.on("connection", (socket) =>
      socket.on("message", (bytes) => frames.push(unpack(bytes))).send('{"type":"ready","next":0}'),
    );
    const [sender, reused] = [senderTo(`ws://127.0.0.1:${mock.address().port}`), Float64Array.of(1.5)];
    sender.send([reused, [-2]]);
    sender.send([reused.fill(0.1), [null]]);
    await until(() => frames.length === 3);
    expect(frames.slice(1)).toEqual([
      { type: "samples", index: 0, data: Buffer.from("0000c03f000000c0", "hex") },
      { type: "samples", index: 1, data: [[0.1], [Number.NaN]] },
    ]);
  });

  it("goes on with a server that has been restarted, hours into its stream", async () => {
    const [first, second] = [await testServer(), await testServer()];
    const link = await relay(first.url);
    const sender = senderTo(link.url);
    sender.send(part(data, 0, RATE), 7200 * RATE);
    await until(() => first.events.length > 0);
    link.target = second.url;
    await first.close();
    sender.send(part(data, RATE, 3 * RATE));
    await sender.end();
    expect([timeline(first.events), timeline(second.events)]).toEqual([["7200 ok"], ["7201 ok", "7202 ok"]]);
  });

  it("crosses a gap that is longer than the server allows in one step", async () => {
    const server = await testServer({ profile: quickProfile({ hop: 1000 * RATE }) });
    const sender = senderTo(server.url, { paced: true });
    sender.send(part(data, 0, RATE));
    sender.send(part(data, 0, RATE), 8000 * RATE);
    await sender.end();
    expect(timeline(server.events)).toEqual(["0 ok", ...[1, 2, 3, 4, 5, 6, 7].map((n) => `${n}000 gap`), "8000 ok"]);
  });

  it("drops its oldest samples when its buffer is full, and says so once", async () => {
    const [server, warnings] = [await testServer(), []];
    const sender = senderTo(server.url, { bufferSamples: 5 * RATE, onWarning: (message) => warnings.push(message) });
    for (let second = 0; second < 4; second++) sender.send(part(data, second * RATE, (second + 1) * RATE));
    await sender.end();
    expect(timeline(server.events)).toEqual(["0 gap", "1 gap", "2 ok", "3 ok"]);
    expect(warnings).toEqual([expect.stringMatching(/buffer is full/)]);
  });

  it("begins a new stream where an earlier sender of that name was lost", async () => {
    const server = await testServer();
    const earlier = senderTo(server.url);
    earlier.send(part(data, 0, RATE));
    await until(() => server.events.length > 0);
    earlier.abort();
    expect(await senderTo(server.url).ready).toBe(0);
  });

  it("gives up with the reason, which never holds the token", async () => {
    const server = await testServer({ token: "right" });
    await expect(senderTo(server.url, { token: "guess" }).end()).rejects.toThrow(
      /\/ingest refused the connection: the token is missing or wrong\.$/,
    );
    const refused = senderTo(server.url, { token: "right", samplingRate: -1 });
    await expect(refused.done).rejects.toThrow(/\/ingest refused the stream: hello: samplingRate/);
    expect(() => refused.send(data)).toThrow(/refused the stream/);
    const link = await relay(server.url);
    await server.close();
    await expect(senderTo(link.url, { retrySeconds: 0.2 }).end()).rejects.toThrow(/Cannot reach/);
  });

  it("refuses data of the wrong shape, and an address that is none", async () => {
    const sender = senderTo((await testServer()).url);
    for (const wrong of [[[1]], [1, 2], [[1], [1, 2]]])
      expect(() => sender.send(wrong)).toThrow(/2 arrays of one length/);
    expect(() => sender.send(data, -1)).toThrow(/index must be/);
    expect(() => senderTo("localhost")).toThrow(/must be written like ws:/);
  });

  it.skipIf(noChromium)("runs in a browser, from a bundle that holds nothing of Node", async () => {
    const { chromium } = await import("playwright-core");
    const entryPoints = [`${root}/sinks/live/sender.ts`];
    const { outputFiles, metafile } = await build({
      entryPoints,
      bundle: true,
      write: false,
      metafile: true,
      globalName: "live",
    });
    expect(Object.keys(metafile.inputs).filter((path) => /\/(ws|rxjs|zod)\//.test(path))).toEqual([]);
    const server = await testServer();
    const browser = await chromium.launch({ executablePath: chromiumPath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${server.url}/healthz`);
    const options = { url: server.url, stream: "bed", samplingRate: RATE, channels: labels(2) };
    await page.evaluate(`${outputFiles[0].text}
      const sender = live.createSender(${JSON.stringify(options)});
      sender.send(${JSON.stringify(data.map((samples) => [...samples]))});
      sender.end();`);
    expect(server.events).toEqual(await analysed(data));
  });
});

describe("sendChunks", () => {
  const stream = { source: "device", channels: labels(2).map((label) => ({ label, samplingRate: RATE })) };

  it("delivers what a source gave before it failed, and then fails", async () => {
    const server = await testServer();
    const chunks = of(chunkAt(stream, 0, data)).pipe(concatWith(throwError(() => new Error("unplugged"))));
    await expect(sendChunks(chunks, { url: server.url, stream: "bed" })).rejects.toThrow("unplugged");
    expect(server.events).toEqual(await analysed(data));
  });

  it("refuses channels at different rates", async () => {
    const mixed = { ...stream, channels: [stream.channels[0], { label: "SpO2", samplingRate: 1 }] };
    await expect(sendChunks(of(chunkAt(mixed, 0, data)), await testServer())).rejects.toThrow(/different rates/);
  });
});

describe("publishReadings", () => {
  it("serves a pipeline's readings behind a token, and stops when they end", async () => {
    const publisher = await publishReadings({ port: 0, token: "secret" });
    onTestFinished(publisher.close);
    await expect(client(publisher.url, "")).rejects.toThrow(/401/);
    const [subscriber, readings] = [await client(publisher.url, "?token=secret"), await analysed(data)];
    from(readings).subscribe(publisher);
    await subscriber.closed;
    expect(subscriber.messages).toEqual(readings);
  });
});
