import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { describeRecording } from "../../../sources/files/describe-recording.js";
import { bin, jsonLines, phasewatch, run, scratchFolder } from "../../support/cli.js";
import {
  client,
  labels,
  metric,
  noise,
  part,
  RATE,
  sender,
  serveProcess,
  testServer,
  unstamped,
  until,
} from "../../support/live.js";
import { noShared, shared } from "../../support/needs.js";
import { readingsIn } from "../../support/readings.js";

const QUICK = ["--window", "512", "--surrogates", "1", "--workers", "0"];
const data = noise(2, 12 * RATE);
const filesIn = (folder) => readdirSync(folder).map((name) => join(folder, name));
const withoutSource = (lines) => readingsIn(lines).map(({ source: _, ...reading }) => reading);
const analysedFile = async (...args) =>
  withoutSource(jsonLines((await phasewatch(["analyze", ...args, ...QUICK, "--format", "ndjson"])).stdout));

function textFile(values = data) {
  const path = join(scratchFolder(), "bed.csv");
  writeFileSync(path, [labels(2), ...[...values[0]].map((value, n) => [value, values[1][n]])].join("\n"));
  return path;
}

describe("serve and replay", () => {
  async function expectSameReadings(file, fileOptions, replayOptions = []) {
    const [record, out] = [scratchFolder(), join(scratchFolder(), "live.ndjson")];
    const server = await serveProcess([...QUICK, "--record", record, "--out", out, "--token", "secret"]);
    const replay = (path, ...options) =>
      phasewatch(["replay", path, "--to", server.url, "--speed", "max", ...options], {
        env: { PHASEWATCH_TOKEN: "secret" },
      });
    expect((await replay(file, ...fileOptions, ...replayOptions)).status).toBe(0);
    const [recording] = filesIn(record);
    expect((await replay(recording)).status).toBe(0);
    server.child.kill("SIGTERM");
    expect(await server.exited).toBe(0);
    const [expected, lines] = [await analysedFile(file, ...fileOptions), jsonLines(readFileSync(out, "utf8"))];
    expect(expected.length).toBeGreaterThan(5);
    expect(lines[0].type).toBe("run");
    expect(withoutSource(lines).map(unstamped)).toEqual([...expected, ...expected]);
    expect(await analysedFile(recording)).toEqual(expected);
    expect(server.log).not.toContain("secret");
  }

  it("give the readings of analyze for text sent as JSON, for its recording, and for a replay of that", () =>
    expectSameReadings(textFile(), ["--rate", "173.61"], ["--json"]));

  it.skipIf(noShared)("do so for EDF, whose values float32 would change", () =>
    expectSameReadings(shared("data/seizures/chb01_03_ictal_23ch.edf"), ["--channels", "FP1-F7,CZ-PZ"]),
  );
});

describe("serve", () => {
  it("has every acknowledged sample on disk after kill -9, and a restart leaves that file alone", async () => {
    const record = scratchFolder();
    const first = await serveProcess([...QUICK, "--record", record]);
    const device = await sender(first.url, 2);
    device.socket.on("error", () => {});
    let index = 0;
    const pump = setInterval(() => device.samples(64 * index++, part(data, 0, 64)), 10);
    await device.untilAcknowledged(20 * RATE).finally(() => first.child.kill("SIGKILL"));
    await device.closed.finally(() => clearInterval(pump));
    const [path] = filesIn(record);
    const { channels, gaps } = await describeRecording(path);
    expect(channels[1].samples).toBeGreaterThanOrEqual(device.acknowledged());
    expect([channels[1].first, gaps]).toEqual([[...data[1].subarray(0, 3)], []]);

    const before = readFileSync(path);
    const again = await sender((await serveProcess([...QUICK, "--record", record])).url, 2);
    again.samples(device.acknowledged(), data);
    await again.end();
    expect([filesIn(record).length, readFileSync(path).equals(before)]).toEqual([2, true]);
  });

  it.skipIf(process.platform === "win32")("logs that a recording can grow no more, and goes on", async () => {
    const record = scratchFolder();
    const server = await serveProcess([...QUICK, "--record", record], { shellPrefix: "ulimit -f 16" });
    const [subscriber, device] = [await client(server.url, "/readings"), await sender(server.url, 2)];
    device.samples(0, part(data, 0, 100));
    await device.untilAcknowledged(100);
    device.samples(100, part(data, 100));
    await device.end();
    await until(() => readingsIn(subscriber.messages).length === 12 && server.log.includes("stream ended"));
    expect(server.log).toMatch(/"level":"error".*The recording has stopped at sample 100/);
    expect((await describeRecording(filesIn(record)[0], { onWarning() {} })).channels[0].samples).toBe(100);
  });

  it("finishes the windows in flight on SIGTERM, on worker threads, and logs names as text", async () => {
    const server = await serveProcess(["--window", "512", "--workers", "1"]);
    const stream = "a\n\u001b[2J\u009b\u202e";
    const [subscriber, device] = [await client(server.url, "/readings"), await sender(server.url, 2, { stream })];
    device.samples(0, data);
    await until(() => subscriber.messages.length > 0);
    server.child.kill("SIGTERM");
    expect(await server.exited).toBe(0);
    await subscriber.closed;
    expect(readingsIn(subscriber.messages).map(({ measures }) => measures.predictionError.count)).toEqual(
      Array(12).fill(39),
    );
    expect(jsonLines(server.log).find(({ msg }) => msg === "stream began").stream).toBe(stream);
    expect(server.log).not.toMatch(/[^\n -~]/);
  });

  it("is not held up by a standard output that nobody reads", async () => {
    const server = await serveProcess([...QUICK, "--format", "ndjson"]);
    const device = await sender(server.url, 2);
    device.samples(3000 * RATE, data);
    await device.end();
    expect(await metric(server.url, 'phasewatch_readings_total{stream="bed",status="gap"}')).toBe(3000);
  });

  it("analyses and records the OpenBCI GUI's datagrams", async () => {
    const record = scratchFolder();
    const server = await serveProcess([...QUICK, "--openbci", "0", "--openbci-rate", "200", "--record", record]);
    const port = await until(() => /udp:\/\/127\.0\.0\.1:(\d+)/.exec(server.log)?.[1]);
    const [subscriber, gui] = [await client(server.url, "/readings"), createSocket("udp4")];
    const datagram = JSON.stringify({
      type: "timeSeriesRaw",
      data: part(data, 0, 1000).map((samples) => [...samples]),
    });
    gui.send(datagram, Number(port), "127.0.0.1", () => gui.close());
    await until(() => subscriber.messages.length === 2);
    server.child.kill("SIGINT");
    expect(await server.exited).toBe(0);
    expect(subscriber.messages[1]).toMatchObject({ source: "openbci", channel: "ch2", availableAt: 4.56 });
    expect((await describeRecording(filesIn(record)[0])).channels[0]).toMatchObject({
      samples: 1000,
      samplingRate: 200,
    });
  });

  it("refuses an open address without a token as wrong usage", async () => {
    const { status, stderr } = await phasewatch(["serve", "--host", "0.0.0.0", "--port", "0"], { env: {} });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: .*needs a token.*\n$/)]);
  });
});

describe("replay", () => {
  const samplesAt = ({ url }) => metric(url, 'phasewatch_samples_total{stream="bed.csv"}');

  it("takes the time that its speed asks for, from where it is told to begin", async () => {
    const server = await testServer();
    const began = performance.now();
    await phasewatch(["replay", textFile(), "--rate", "256", "--to", server.url, "--speed", "5", "--from", "2s"]);
    expect(performance.now() - began).toBeGreaterThan(2000);
    expect(server.events.map(({ status }) => status)).toEqual([...Array(4).fill("gap"), ...Array(20).fill("ok")]);
  });

  it("goes on where it was killed, and ends its stream on Ctrl-C", async () => {
    const server = await testServer();
    const args = [bin, "replay", textFile(noise(2, 120 * RATE)), "--rate", "256", "--to", server.url];
    for (const [signal, samples] of [
      ["SIGKILL", 100],
      ["SIGINT", 400],
    ]) {
      const child = spawn(process.execPath, args);
      onTestFinished(() => child.kill("SIGKILL"));
      await until(async () => (await samplesAt(server)) > samples);
      child.kill(signal);
      await once(child, "exit");
    }
    expect(await metric(server.url, "phasewatch_streams")).toBe(0);
    const starts = server.events.map(({ start }) => start);
    expect(starts).toEqual(starts.map((_, n) => Math.floor(n / 2)));
    expect(await samplesAt(server)).toBeLessThan(120 * RATE);
  });

  it.skipIf(noShared)("sends the channels at the rate with most samples, and names the others", async () => {
    const server = await testServer();
    const { status, stderr } = await phasewatch([
      "replay",
      shared("data/formats/edf/short_psg.edf"),
      "--to",
      server.url,
      "--speed",
      "max",
    ]);
    expect([status, stderr]).toEqual([0, expect.stringMatching(/only the channels at 100 Hz are sent\. Send .*Resp/)]);
    expect(server.events[0].channel).toMatch(/Fpz-Cz/);
  });

  it("says in one line why it cannot send", async () => {
    const [server, file] = [await testServer({ token: "secret" }), textFile()];
    for (const [args, status, message] of [
      [["--rate", "256", "--to", server.url], 1, /token is missing or wrong/],
      [["--to", server.url], 1, /no sampling rate/],
      [["--to", "nowhere"], 2, /must be written like ws:/],
      [["--to", server.url, "--speed", "0"], 2, /above 0, or max/],
    ]) {
      const result = await phasewatch(["replay", file, ...args], { env: {} });
      expect([result.status, result.stderr.trim().split("\n")]).toEqual([status, [expect.stringMatching(message)]]);
    }
  });
});

describe("the live examples", () => {
  it.each([
    ["ingest-live", /^\w+ at +\d+\.\d s: determinism p = [\d.]+$/gm, 6],
    ["neurosity-pipes", /^\w+ at +\d+\.\d s: nonlinearity p = [\d.]+$/gm, 6],
  ])("%s prints its readings and ends by itself", async (name, line, count) => {
    const { status, stdout, stderr } = await run(process.execPath, [`dist/examples/${name}.js`]);
    expect([status, stderr, stdout.match(line)?.length]).toEqual([0, "", count]);
  });
});
