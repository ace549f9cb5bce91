// Delay and memory of the real server under a real-time sender:
// npm run bench -- live [channels] [seconds] [speed] [onset of a simulated seizure] [options of serve…]
import { once } from "node:events";
import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import WebSocket from "ws";
import { createSender } from "../sinks/live/sender.js";
import { formatTable } from "../sinks/text-table.js";
import type { Reading } from "../src/model/reading.js";
import { RATE, simulatedLoop, startServe } from "./serve.js";

const given = process.argv.slice(2);
const serveArgs = given.splice(given.concat("--").findIndex((arg) => arg.startsWith("--")));
const [channels = 23, seconds = 30, speed = 1, onsetSeconds = null] = given.map(Number);
const FRAME_SAMPLES = 32;
const LOOP_SECONDS = 64;
const POLL_MS = 250;

function percentile(values: readonly number[], share: number): string {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1]?.toFixed(2) ?? "-";
}

const loop = await simulatedLoop({
  channels,
  seconds: onsetSeconds === null ? LOOP_SECONDS : seconds * speed,
  onsetSeconds,
});
const { child, url, megabytes } = await startServe(serveArgs);
const alarms: string[] = [];
const arrived: { reading: Reading; atMs: number }[] = [];
const subscriber = new WebSocket(`${url.replace("http", "ws")}/readings`).on("message", (bytes) => {
  const event = JSON.parse(String(bytes));
  if (event.type === "alarm") alarms.push(event.time.toFixed(0));
  if (event.type === "reading") arrived.push({ reading: { ...event, measures: {} }, atMs: performance.now() });
});
await once(subscriber, "open");

const peak = { megabytes: 0, healthSeconds: 0 };
let polling = true;
async function poll(): Promise<void> {
  for (; polling; await sleep(POLL_MS)) {
    const asked = performance.now();
    await (await fetch(`${url}/healthz`)).text();
    peak.healthSeconds = Math.max(peak.healthSeconds, (performance.now() - asked) / 1000);
    peak.megabytes = Math.max(peak.megabytes, await megabytes());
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
  `${channels} simulated channels at ${RATE} Hz for ${seconds} s at ${speed} times real time, serve ${serveArgs.join(" ")}`,
);
const rows = [
  ["windows", String(arrived.length)],
  ["overloaded", String(arrived.length - measured.length)],
  ["alarms at (s)", alarms.join(", ") || "none"],
  ["delay from the last sample of window and slack, p50 / p99 (s)", spread(delays("availableAt"))],
  ["delay from the last sample of the trimmed window, p50 / p99 (s)", spread(delays("end"))],
  ["slowest /healthz (s)", peak.healthSeconds.toFixed(2)],
  ["peak memory of the server (MB)", peak.megabytes.toFixed(0)],
];
console.log(formatTable(rows, { leftColumns: 1 }));
