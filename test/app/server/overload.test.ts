import { readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { createSender } from "../../../sinks/live/sender.js";
import { describeRecording } from "../../../sources/files/describe-recording.js";
import { scratchFolder } from "../../support/cli.js";
import {
  client,
  gatedExecutor,
  labels,
  metric,
  noise,
  part,
  quickProfile,
  RATE,
  sender,
  testServer,
  until,
} from "../../support/live.js";
import { readingsIn } from "../../support/readings.js";

const valuesOnly = (overrides = {}) => quickProfile({ surrogates: { count: 0 }, ...overrides });
const count = (events, wanted) => readingsIn(events).filter(({ status }) => status === wanted).length;
const depth = ({ url }) => metric(url, 'phasewatch_queue_depth{stream="bed"}');

describe("while the analysis is behind", () => {
  it("acknowledgements keep coming but hold back, and one frame of 1200 windows sheds nothing", async () => {
    const executor = gatedExecutor();
    const server = await testServer({ executor, profile: valuesOnly() });
    const device = await sender(server.url, 4);
    device.samples(0, noise(4, 300 * RATE));
    await until(() => device.messages.length > 3);
    expect(device.acknowledged()).toBe(0);
    expect(await depth(server)).toBeLessThan(20);
    expect(await metric(server.url, 'phasewatch_lag_seconds{stream="bed"}')).toBe(299);
    executor.open();
    await device.untilAcknowledged(300 * RATE);
    await device.end();
    expect([count(server.events, "ok"), count(server.events, "overloaded")]).toEqual([1200, 0]);
  });

  it("a paced sender sheds nothing, even with a hop of a few samples", async () => {
    const executor = gatedExecutor();
    const server = await testServer({ executor, profile: valuesOnly({ hop: 8 }) });
    const paced = createSender({
      url: server.url,
      stream: "bed",
      samplingRate: RATE,
      channels: labels(2),
      paced: true,
    });
    const data = noise(2, 256 + 8 * 999);
    for (let at = 0; at < data[0].length; at += 100) paced.send(part(data, at, at + 100));
    await sleep(2500);
    executor.open();
    await paced.end();
    expect([count(server.events, "ok"), count(server.events, "overloaded")]).toEqual([2000, 0]);
  });

  it("a sender that goes on sending is soon shed, however little it sends", async () => {
    const executor = gatedExecutor();
    const server = await testServer({ executor, profile: valuesOnly() });
    const device = await sender(server.url, 8);
    const frame = noise(8, 4 * RATE);
    for (let n = 0; (await depth(server)) < 600; n++) {
      expect(n).toBeLessThan(100);
      device.samples(4 * RATE * n, frame);
      await sleep(100);
    }
    executor.open();
    await device.end();
    expect(count(server.events, "overloaded")).toBeGreaterThan(0);
  });

  it("a flood is shed fairly, gives a reading a window, is acknowledged within bounds and is recorded whole", async () => {
    const [executor, record] = [gatedExecutor(), scratchFolder()];
    const server = await testServer({ executor, record, profile: valuesOnly({ window: 1024 }) });
    const device = await sender(server.url, 8, {}, { binary: true });
    const frame = Buffer.from(Float32Array.from(noise(1, 8 * 1024)[0]).buffer);
    for (let n = 0; n < 500; n++) device.send({ type: "samples", index: 1024 * n, data: frame });
    await device.untilAcknowledged(500 * 1024 - 2 ** 20 / 8);
    expect(device.acknowledged()).toBeLessThan(500 * 1024);
    expect((await fetch(`${server.url}/healthz`)).status).toBe(200);
    executor.open();
    await device.end();

    const readings = readingsIn(server.events);
    const order = Array.from({ length: 4000 }, (_, n) => `${4 * Math.floor(n / 8)} E${n % 8}`);
    expect(readings.map(({ start, channel }) => `${start} ${channel}`)).toEqual(order);
    const measured = labels(8).map((label) =>
      count(
        readings.filter(({ channel }) => channel === label),
        "ok",
      ),
    );
    expect(Math.min(...measured)).toBeGreaterThanOrEqual(63);
    expect(Math.max(...measured)).toBeLessThanOrEqual(66);
    expect(readings.at(-1).status).toBe("ok");
    expect(await metric(server.url, 'phasewatch_shed_windows_total{stream="bed"}')).toBe(count(readings, "overloaded"));
    const { channels, gaps } = await describeRecording(join(record, readdirSync(record)[0]));
    expect([channels[7].samples, gaps]).toEqual([500 * 1024, []]);
  });
});

describe("the longest jump of the index", () => {
  it("is worked off in turns, between which requests are answered", async () => {
    const server = await testServer({ profile: valuesOnly() });
    const device = await sender(server.url, 8);
    device.samples(3600 * RATE, noise(8, RATE));
    await until(() => server.events.length > 0);
    await fetch(`${server.url}/healthz`);
    expect(server.events.length).toBeLessThan(3600 * 8);
    await device.end();
    expect([count(server.events, "gap"), count(server.events, "ok")]).toEqual([3600 * 8, 8]);
  });
});

describe("a subscriber that stops reading", () => {
  it("is dropped, and holds up neither the sender nor another subscriber", async () => {
    const server = await testServer({ profile: valuesOnly(), onEvent: undefined });
    const [stalled, reading] = await Promise.all([client(server.url, "/readings"), client(server.url, "/readings")]);
    stalled.socket.pause();
    const long = (text) => text.padEnd(256, "€");
    const device = await sender(server.url, 8, { stream: long("bed"), channels: labels(8).map(long) });
    let seconds = 0;
    while ((await metric(server.url, "phasewatch_subscribers")) === 2) {
      seconds += 100;
      expect(seconds).toBeLessThan(10_000);
      device.samples(seconds * RATE, noise(8, 0));
      await until(() => reading.messages.length === 8 * seconds);
    }
    await device.end();
    expect(reading.socket.readyState).toBe(reading.socket.OPEN);
    stalled.socket.resume();
    await stalled.closed;
  });
});
