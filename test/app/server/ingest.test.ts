import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { concatWith, NEVER, of } from "rxjs";
import { describe, expect, it } from "vitest";
import { selectChannels } from "../../../operators/select-channels.js";
import { chunkAt } from "../../../src/model/chunk.js";
import {
  analysed,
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
  unstamped,
  until,
} from "../../support/live.js";
import { readingsIn } from "../../support/readings.js";
import { collect } from "../../support/signals.js";

const data = noise(3, 4 * RATE + 17);
const statuses = (events) => readingsIn(events).map(({ status }) => status);

describe("a stream sent live", () => {
  it("gives the readings of analyze, in any frame sizes, with any repeats, as JSON or MessagePack", async () => {
    const [expected, server] = [await analysed(data), await testServer()];
    const steps = fc.array(fc.record({ length: fc.integer({ min: 1, max: 700 }), repeat: fc.nat(50) }), {
      minLength: 1,
    });
    const property = fc.asyncProperty(steps, fc.boolean(), async (frames, binary) => {
      const device = await sender(server.url, 3, {}, { binary });
      for (let [next, n] = [0, 0]; next < data[0].length; n++) {
        const { length, repeat } = frames[n % frames.length];
        const from = Math.max(0, next - repeat);
        next += length;
        device.samples(from, part(data, from, next));
      }
      await device.end();
      expect(server.events.splice(0)).toEqual(expected);
      expect(device.messages.every((message) => Boolean(message.binary) === binary)).toBe(true);
      expect(device.acknowledged()).toBe(data[0].length);
    });
    await fc.assert(property, { numRuns: 15 });
    expect(readingsIn(expected)).toHaveLength(12);
  });

  it("may hold little-endian float32 bytes, channel after channel", async () => {
    const server = await testServer();
    const device = await sender(server.url, 3, {}, { binary: true });
    const values = data.flatMap((samples) => [...samples]);
    const bytes = Buffer.alloc(4 * values.length);
    for (const [n, value] of values.entries()) bytes.writeFloatLE(value, 4 * n);
    device.send({ type: "samples", index: 0, data: bytes });
    await device.end();
    expect(server.events).toEqual(await analysed(data.map((samples) => samples.map(Math.fround))));
  });

  it("may send its samples and its end without waiting for ready", async () => {
    const server = await testServer();
    const device = await client(server.url);
    void device.hello(3, { unit: null, extra: "ignored" });
    device.samples(0, data);
    await device.end();
    expect(server.events).toEqual(await analysed(data));
  });

  it("has short losses filled in and counted, and long ones reported as gaps", async () => {
    const server = await testServer();
    const device = await sender(server.url, 1);
    const [samples] = noise(1, 4 * RATE);
    device.send({ type: "samples", index: 0, data: [[...samples.subarray(0, 300)].fill(null, 100, 103)] });
    device.samples(305, [samples.subarray(305, 600)]);
    device.samples(700, [samples.subarray(700)]);
    await device.end();
    expect(readingsIn(server.events).map(({ status, interpolated }) => [status, interpolated ?? 0])).toEqual([
      ["ok", 3],
      ["ok", 5],
      ["gap", 0],
      ["ok", 0],
    ]);
    expect(await metric(server.url, 'phasewatch_gaps_total{stream="bed"}')).toBe(2);
    expect(await metric(server.url, 'phasewatch_lost_samples_total{stream="bed"}')).toBe(108);
  });

  it("is acknowledged at least once a second while nothing arrives", async () => {
    const device = await sender((await testServer()).url, 1);
    await sleep(2100);
    await until(() => device.messages.length > 2);
    expect(device.messages.slice(1, 3)).toEqual([
      { type: "ack", next: 0 },
      { type: "ack", next: 0 },
    ]);
  });

  it("is analysed on the chosen channels and at the chosen rate", async () => {
    const server = await testServer({ montage: () => selectChannels({ labels: ["e2"] }), rate: 128 });
    const device = await sender(server.url, 3);
    device.samples(0, part(data, 0, 512));
    await device.end();
    expect(readingsIn(server.events).map(({ channel, end }) => `${channel} ${end}`)).toEqual(["E2 2", "E2 4"]);
    expect((await (await client(server.url)).hello(2)).message).toMatch(/bed has no channel e2/);
  });

  it("is refused at its hello if its rate allows no window", async () => {
    const server = await testServer({ profile: quickProfile({ window: "1s" }) });
    expect((await (await client(server.url)).hello(1, { samplingRate: 10 })).message).toMatch(
      /window must be at least/,
    );
  });
});

describe("a stream whose connection is lost", () => {
  async function halfSent(options, fields, clientOptions) {
    const server = await testServer(options);
    const device = await sender(server.url, 3, fields, clientOptions);
    device.samples(0, part(data, 0, 600));
    await device.untilAcknowledged(600);
    return { server, device };
  }

  async function expectResumed(server) {
    const again = await sender(server.url, 3);
    expect(again.next).toBe(600);
    again.samples(600, part(data, 600));
    await again.end();
    expect(server.events).toEqual(await analysed(data));
  }

  it("resumes where it was, and gives the readings of analyze", async () => {
    const { server, device } = await halfSent();
    device.socket.terminate();
    await expectResumed(server);
  });

  it("resumes although its old socket is half dead", async () => {
    const { server, device } = await halfSent({}, {}, { autoPong: false });
    await expectResumed(server);
    expect((await device.first("error")).message).toMatch(/taken over/);
  });

  it("resumes after a malformed frame", async () => {
    const { server, device } = await halfSent();
    device.socket.send("{");
    device.samples(600, part(data, 0, 10));
    await device.closed;
    await expectResumed(server);
  });

  it("ends and gives its last windows once the wait is over", async () => {
    const { server, device } = await halfSent({ resumeSeconds: 0.05, profile: quickProfile({ window: 1024 }) });
    device.socket.terminate();
    await until(() => server.events.length === 3);
    expect(statuses(server.events)).toEqual(["short", "short", "short"]);
    expect((await sender(server.url, 3)).next).toBe(0);
  });

  it.each([
    ["other channels", 2, {}],
    ["another rate", 3, { samplingRate: 250 }],
    ["another session", 3, { session: "second" }],
  ])("is not continued by a hello with %s", async (_, channelCount, fields) => {
    const { server, device } = await halfSent({}, { session: "first" });
    device.socket.terminate();
    expect((await sender(server.url, channelCount, fields)).next).toBe(0);
  });

  it("is not taken from a sender that is still there", async () => {
    const { server, device } = await halfSent();
    expect((await (await client(server.url)).hello(3)).message).toMatch(/Another sender is sending the stream bed/);
    device.samples(600, part(data, 600));
    await device.end();
    expect(server.events).toEqual(await analysed(data));
  });
});

describe("a stream that begins late, as after a restart of the server", () => {
  async function beginAt(index) {
    const server = await testServer();
    const device = await sender(server.url, 1);
    device.samples(index, noise(1, 2 * RATE));
    await device.end();
    return readingsIn(server.events).map(({ start, status }) => `${start} ${status}`);
  }

  it("has gap readings up to its first sample", async () => {
    expect(await beginAt(RATE + 100)).toEqual(["0 gap", "1 gap", "2 ok"]);
  });

  it("begins at the window of its first sample if that is over an hour late", async () => {
    expect(await beginAt(86_400 * RATE + 100)).toEqual(["86400 gap", "86401 ok"]);
  });
});

describe("subscribers", () => {
  it("get every stream or one, as JSON or MessagePack, before its sender gets done", async () => {
    const server = await testServer();
    const paths = [
      "/readings",
      "/readings?stream=b%C3%A9d+2",
      "/readings?encoding=msgpack&stream=bed",
      "/readings?run",
    ];
    const [all, second, packed, withRun] = await Promise.all(paths.map((path) => client(server.url, path)));
    const devices = await Promise.all(["bed", "béd 2"].map((stream) => sender(server.url, 3, { stream })));
    for (const device of devices) device.samples(0, data);
    await Promise.all(devices.map((device) => device.end()));
    await server.close();
    await Promise.all([all, second, packed, withRun].map(({ closed }) => closed));
    expect(all.messages.map(unstamped)).toEqual(server.events);
    expect(second.messages.map(unstamped)).toEqual(await analysed(data, quickProfile(), "béd 2"));
    expect(packed.messages.map(unstamped)).toEqual((await analysed(data)).map((event) => ({ ...event, binary: true })));
    expect(withRun.messages.map(unstamped)).toEqual([
      expect.objectContaining({ type: "run", seed: 1 }),
      ...server.events,
    ]);
  });

  it("are told of an encoding that there is not", async () => {
    const subscriber = await client((await testServer()).url, "/readings?encoding=xml");
    expect((await subscriber.first("error")).message).toBe("encoding must be json or msgpack.");
  });
});

describe("closing the server", () => {
  it("finishes the windows in flight, acknowledges them, and tells the sender to come back", async () => {
    const server = await testServer();
    const device = await sender(server.url, 3);
    device.samples(0, data);
    await until(() => server.events.length > 0);
    await server.close();
    expect(server.events).toEqual(await analysed(data));
    expect(await device.first("error")).toMatchObject({ retry: true });
    expect(device.acknowledged()).toBe(data[0].length);
  });

  it("reports as failed the windows that nobody has measured in time", async () => {
    const server = await testServer({ executor: gatedExecutor(), stopSeconds: 0.05 });
    const device = await sender(server.url, 3);
    device.samples(0, data);
    await until(async () => (await metric(server.url, 'phasewatch_queue_depth{stream="bed"}')) > 0);
    await server.close();
    expect(statuses(server.events)).toEqual(Array(12).fill("failed"));
    expect(server.events[0].reason).toMatch(/the server stopped before/);
  });

  it("ends an attached stream, which subscribers and metrics see like any other", async () => {
    const server = await testServer();
    const subscriber = await client(server.url, "/readings");
    const stream = { source: "bed", channels: labels(3).map((label) => ({ label, samplingRate: RATE })) };
    const events = collect(server.attach(of(chunkAt(stream, 0, data)).pipe(concatWith(NEVER))));
    expect(await metric(server.url, 'phasewatch_samples_total{stream="bed"}')).toBe(data[0].length);
    expect((await (await client(server.url)).hello(1)).message).toMatch(/There is a stream bed already/);
    await server.close();
    await subscriber.closed;
    expect(await events).toHaveLength(subscriber.messages.length);
    expect(subscriber.messages.map(unstamped)).toEqual(await analysed(data));
  });
});
