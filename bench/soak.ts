// Days of simulated EEG at full speed, with values only: npm run bench -- soak [days] [channels]
import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createSender } from "../sinks/live/sender.js";
import { formatTable } from "../sinks/text-table.js";
import { quantile } from "../src/signal/moments.js";
import { RATE, simulatedLoop, startServe } from "./serve.js";

const [days = 7, channels = 23] = process.argv.slice(2).map(Number);
const [HOUR, FRAME] = [3600 * RATE, 8 * RATE];

const folder = mkdtempSync(join(tmpdir(), "phasewatch-bench-"));
process.once("exit", () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));

function stateMegabytes(pattern: RegExp): number {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => pattern.test(path));
  return (
    paths.reduce((sum, path) => sum + (statSync(join(folder, path), { throwIfNoEntry: false })?.size ?? 0), 0) / 1e6
  );
}

const loop = await simulatedLoop({ channels, seconds: 3600, onsetSeconds: 1800, periodSeconds: 3600 });
const values = ["--surrogates", "0", "--no-trim", "--measures", "lineLength,sustainedLineLength,sustainedRhythm"];
const server = await startServe(["--profile", "scalp", ...values, "--workers", "0", "--state", folder]);
const labels = loop.map((_, c) => `E${c + 1}`);
const sender = createSender({
  url: server.url,
  stream: "soak",
  samplingRate: RATE,
  channels: labels,
  resolution: labels.map(() => 0.001),
  paced: true,
});
const rows: string[][] = [];
let first: number | undefined;
for (let day = 1; day <= days; day++) {
  const hours: number[][] = [];
  for (let hour = 0; hour < 24; hour++) {
    for (let at = 0; at < HOUR; at += FRAME) {
      sender.send(loop.map((samples) => samples.subarray(at, at + FRAME)));
      await sender.drained();
    }
    hours.push([await server.megabytes(), stateMegabytes(/\.json$/), stateMegabytes(/samples-\d+$/)]);
  }
  const [memory, state, samples] = [0, 1, 2].map((column) =>
    quantile(
      hours.map((hour) => hour[column]),
      0.5,
    ),
  );
  first ??= memory;
  const alarms = await server.metric("phasewatch_alarms_total");
  rows.push([
    `${day}`,
    memory.toFixed(0),
    (memory / first).toFixed(2),
    state.toFixed(2),
    samples.toFixed(1),
    `${alarms}`,
  ]);
  console.error(`day ${day} of ${days}: ${rows.at(-1)?.slice(1).join(", ")}`);
}
await sender.end();
server.child.kill();
console.log(`${channels} simulated channels with a seizure every hour; medians of each day's hours`);
console.log(formatTable([["day", "memory MB", "against day 1", "state MB", "its samples MB", "alarms"], ...rows]));
