import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { onTestFinished, vi } from "vitest";
import { bin } from "./cli.js";
import { redisPath } from "./needs.js";

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts a program that is ended with the test. `said` waits for text in its output. */
export function background(program, args, options = {}) {
  const child = spawn(program, args, { timeout: 200_000, ...options });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (output[name] += text));
  const ended = once(child, "close").then(([status]) => ({ status, ...output }));
  const stop = (signal = "SIGKILL") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => stop());
  const all = () => output.stdout + output.stderr;
  const said = (text) => vi.waitUntil(() => all().includes(text) && all(), { timeout: 60_000, interval: 10 });
  return { child, said, ended, stop };
}

/** A Redis on loopback that keeps nothing on disk. */
export async function startRedis(port, ...more) {
  const server = background(redisPath, ["--port", String(port), "--bind", "127.0.0.1", "--save", "", ...more]);
  await server.said("Ready to accept");
  return server;
}

export async function startWorker(url, ...more) {
  const worker = background(process.execPath, [bin, "worker", "--redis", url, "--workers", "1", ...more]);
  await worker.said("worker ready");
  return worker;
}
