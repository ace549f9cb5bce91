// Delay and memory of the real server under a real-time sender: node dist/bench/live.js [channels] [seconds] [speed]
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { lastValueFrom, toArray } from "rxjs";
import WebSocket from "ws";
import { createSender } from "../sinks/live/sender.js";
import { formatTable } from "../sinks/text-table.js";
import { simulateEeg } from "../sources/simulated/simulate-eeg.js";
import type { Reading } from "../src/model/reading.js";

const [channels = 23, seconds = 30, speed = 1] = process.argv.slice(2).map(Number);
const RATE = 256;
const FRAME_SAMPLES = 32;
/** Made beforehand and repeated, so that simulating takes no time from the server. */
const LOOP_SECONDS = 64;
const POLL_MS = 250;

async function startServe(): Promise<{ child: ChildProcess; url: string }> {
  const bin = fileURLToPath(new URL("../bin/phasewatch.js", import.meta.url));
  const child = spawn(process.execPath, [bin, "serve", "--port", "0"], {
    env: {},
    stdio: ["ignore", "ignore", "pipe"],
  });
  process.once("exit", () => child.kill());
  for await (const line of createInterface({ input: child.stderr })) {
    const url = /listening on (http:\S+)/.exec(line)?.[1];
    if (url) return { child, url };
  }
  throw new Error("The server did not start.");
}

async function simulatedLoop(): Promise<Float32Array[]> {
  const chunks = await lastValueFrom(simulateEeg({ channels, seconds: LOOP_SECONDS }).pipe(toArray()));
  const loop = Array.from({ length: channels }, () => new Float32Array(LOOP_SECONDS * RATE));
  for (const { index, data } of chunks) for (const [c, samples] of data.entries()) loop[c].set(samples, index[c]);
  return loop;
}

function percentile(values: readonly number[], share: number): string {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1]?.toFixed(2) ?? "-";
}

const loop = await simulatedLoop();
const { child, url } = await startServe();
const arrived: { reading: Reading; atMs: number }[] = [];
const subscriber = new WebSocket(`${url.replace("http", "ws")}/readings`).on("message", (bytes) => {
  const event = JSON.parse(String(bytes));
  if (event.type === "reading") arrived.push({ reading: { ...event, measures: {} }, atMs: performance.now() });
});
await once(subscriber, "open");

const peak = { megabytes: 0, healthSeconds: 0 };
let polling = true;
async function poll(): Promise<void> {
  for (; polling; await sleep(POLL_MS)) {
    const metrics = await (await fetch(`${url}/metrics`)).text();
    const asked = performance.now();
    await (await fetch(`${url}/healthz`)).text();
    peak.healthSeconds = Math.max(peak.healthSeconds, (performance.now() - asked) / 1000);
    peak.megabytes = Math.max(peak.megabytes, Number(/^process_resident_memory_bytes (\d+)/m.exec(metrics)?.[1]) / 1e6);
  }
}
const polled = poll();

const sender = createSender({ url, stream: "bench", samplingRate: RATE, channels: loop.map((_, c) => `E${c + 1}`) });
await sender.ready;
const beganMs = performance.now();
/** When a device would have taken the sample. A sender that runs late so adds to the delay, and hides none. */
const takenMs = (streamSeconds: number): number => beganMs + (1000 * streamSeconds) / speed;
for (let index = 0; index < seconds * speed * RATE; index += FRAME_SAMPLES) {
  const earlyMs = takenMs((index + FRAME_SAMPLES) / RATE) - performance.now();
  await (earlyMs > 0 ? sleep(earlyMs) : setImmediate());
  const at = index % loop[0].length;
  sender.send(loop.map((samples) => samples.subarray(at, at + FRAME_SAMPLES)));
}
await sender.end();
polling = false;
await polled;
child.kill();
await once(subscriber, "close");

const measured = arrived.filter(({ reading }) => reading.status !== "overloaded");
const delays = (from: "availableAt" | "end"): number[] =>
  measured.map(({ reading, atMs }) => (atMs - takenMs(reading[from])) / 1000);
const spread = (values: number[]): string => `${percentile(values, 0.5)} / ${percentile(values, 0.99)}`;
console.log(
  `${channels} simulated channels at ${RATE} Hz for ${seconds} s at ${speed} times real time, monitor profile`,
);
const rows = [
  ["windows", String(arrived.length)],
  ["shed", String(arrived.length - measured.length)],
  ["delay from the last sample of window and slack, p50 / p99 (s)", spread(delays("availableAt"))],
  ["delay from the last sample of the trimmed window, p50 / p99 (s)", spread(delays("end"))],
  ["slowest /healthz (s)", peak.healthSeconds.toFixed(2)],
  ["peak memory of the server (MB)", peak.megabytes.toFixed(0)],
];
console.log(formatTable(rows, { leftColumns: 1 }));
