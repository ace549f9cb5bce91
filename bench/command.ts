import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const CLI = fileURLToPath(new URL("../bin/phasewatch.js", import.meta.url));

const REPORT_PEAK = `data:text/javascript,import{isMainThread}from"node:worker_threads";
  if(isMainThread)process.on("exit",()=>console.error("peak kB",process.resourceUsage().maxRSS))`;

export interface Cost {
  readonly seconds: number;
  readonly peakMb: number;
}

/** Runs the command line to its end. Its output is left unread for the first `stallSeconds`, and then thrown away. */
export async function commandCost(args: readonly string[], stallSeconds = 0): Promise<Cost> {
  const began = performance.now();
  const child = spawn(process.execPath, ["--import", REPORT_PEAK, CLI, ...args], { stdio: ["ignore", "pipe", "pipe"] });
  let errors = "";
  child.stderr.on("data", (text) => {
    errors += text;
  });
  const closed = once(child, "close");
  await sleep(1000 * stallSeconds);
  child.stdout.resume();
  const [status] = await closed;
  if (status !== 0) throw new Error(`phasewatch ${args.join(" ")} failed:\n${errors}`);
  return { seconds: (performance.now() - began) / 1000, peakMb: Number(/peak kB (\d+)/.exec(errors)?.[1]) / 1024 };
}
