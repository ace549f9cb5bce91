import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type { Piscina } from "piscina";
import type { Executor, Job } from "../model/job.js";
import { type Answer, withOneRetry } from "./answer.js";

import { type WorkerPoolOptions, workerCount } from "./pool-options.js";

const IDLE_MS = 60_000;

async function startThreads(workers: number): Promise<Piscina<Job, Answer>> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina<Job, Answer>({
    filename: createRequire(import.meta.url).resolve("#thread"),
    minThreads: 0,
    maxThreads: workers,
    idleTimeout: IDLE_MS,
    // Threads inherit the process's flags, and with this one they would refuse to start from a file.
    execArgv: process.execArgv.some((flag) => flag.startsWith("--input-type")) ? [] : undefined,
    resourceLimits: { maxYoungGenerationSizeMb: 8 },
  });
  // A thread that dies between jobs harms none, and the pool starts another when it needs one.
  pool.on("error", () => {});
  return pool;
}

/** A pool of worker threads. They start with the first job, and never keep an idle process alive. */
export function workerPool(options: WorkerPoolOptions = {}): Executor {
  const workers = workerCount(options, availableParallelism());
  let started: Promise<Piscina<Job, Answer>> | undefined;
  return {
    concurrency: 2 * workers,
    async run(job, signal) {
      started ??= startThreads(workers);
      const pool = await started;
      return withOneRetry(() => pool.run(job, { signal }), signal);
    },
    async close() {
      const pool = started;
      started = undefined;
      await (await pool)?.destroy();
    },
  };
}
