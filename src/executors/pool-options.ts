import * as z from "zod";
import { LIMITS } from "../model/limits.js";
import { checkOptions } from "../model/options.js";

export interface WorkerPoolOptions {
  /** Default: one a core. */
  readonly workers?: number;
}

const schema = z.strictObject({ workers: z.int().min(1).max(LIMITS.maxWorkers).optional() });

export function workerCount(options: WorkerPoolOptions, cores: number): number {
  return checkOptions("workerPool", schema, options).workers ?? cores;
}
