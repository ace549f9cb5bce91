import { workerPool } from "#worker-pool";
import type { Executor } from "../model/job.js";

let pool: Executor | undefined;

/** The one pool that all pipelines use unless they are given another. */
export function sharedPool(): Executor {
  pool ??= workerPool();
  return pool;
}
