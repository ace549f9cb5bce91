// What one monitor window costs Redis and the process that sends it. Starts its own redis-server on loopback.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { formatTable } from "../sinks/text-table.js";
import { redisExecutor } from "../src/executors/redis/executor.js";
import { resolveProfile } from "../src/index.js";
import { CLI } from "./command.js";
import { milliseconds, secondsPerWindow, simulatedNoise } from "./pipeline.js";

const WINDOWS = 400;

const probe = createServer().listen(0, "127.0.0.1");
await once(probe, "listening");
const { port } = probe.address() as AddressInfo;
probe.close();
const url = `redis://127.0.0.1:${port}`;

async function counters(client: Redis): Promise<number[]> {
  const info = await client.info();
  const read = (name: string): number => Number(new RegExp(`^${name}:(.*)`, "m").exec(info)?.[1]);
  const { user, system } = process.cpuUsage();
  return [
    read("total_net_input_bytes"),
    read("total_net_output_bytes"),
    read("used_cpu_sys") + read("used_cpu_user"),
    (user + system) / 1e6,
  ];
}

const children: ChildProcess[] = [
  spawn("redis-server", ["--port", `${port}`, "--bind", "127.0.0.1", "--save", ""], { stdio: "ignore" }),
];
try {
  await sleep(500);
  children.push(spawn(process.execPath, [CLI, "worker", "--redis", url], { stdio: "ignore" }));
  const executor = await redisExecutor({ url });
  const client = new Redis(url);
  const samples = simulatedNoise(WINDOWS * 2048);
  await secondsPerWindow(samples.subarray(0, samples.length / 4), resolveProfile(), { executor });
  const before = await counters(client);
  const seconds = await secondsPerWindow(samples, resolveProfile(), { executor });
  const [bytesIn, bytesOut, redisSeconds, senderSeconds] = (await counters(client)).map(
    (total, n) => (total - before[n]) / WINDOWS,
  );
  client.disconnect();
  await executor.close();
  const channels = (secondsEach: number): string => `${Math.floor(8 / secondsEach)}`;
  const rows = [
    ["a window", "", "channels that fill it"],
    ["wall time, one worker machine", `${milliseconds(seconds)} ms`, channels(seconds)],
    ["Redis CPU", `${milliseconds(redisSeconds)} ms`, channels(redisSeconds)],
    ["sender CPU", `${milliseconds(senderSeconds)} ms`, channels(senderSeconds)],
    ["into Redis, of 1 Gbit/s", `${(bytesIn / 1000).toFixed(1)} kB`, channels(bytesIn / 125e6)],
    ["out of Redis, of 1 Gbit/s", `${(bytesOut / 1000).toFixed(1)} kB`, channels(bytesOut / 125e6)],
  ];
  console.log(formatTable(rows));
} finally {
  for (const child of children) child.kill();
}
