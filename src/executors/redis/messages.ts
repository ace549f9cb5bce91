// What crosses Redis. Jobs go through a BullMQ queue. Answers and heartbeats are published, so they leave nothing behind.
import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import * as z from "zod";
import { messageOf, PhasewatchError, UsageError } from "../../model/errors.js";
import type { Job } from "../../model/job.js";
import { LIMITS } from "../../model/limits.js";
import { checkOptions } from "../../model/options.js";
import type { Recipe } from "../../model/recipe.js";
import type { Answer } from "../answer.js";

export const QUEUE = "phasewatch";
export const HEARTBEAT_MS = 500;

/** Channels ignore the database number, so it is part of the name. */
export const heartbeatChannel = (database = 0): string => `${QUEUE}:${database}:workers`;
export const answerChannel = (run: string): string => `${QUEUE}:answers:${run}`;

export interface Heartbeat {
  readonly worker: string;
  readonly threads: number;
}

export interface Reply {
  readonly id: string;
  readonly answer: Answer;
}

const { version } = createRequire(import.meta.url)("phasewatch/package.json") as { version: string };

const options = z.record(z.string(), z.unknown());
const recipe = z.union([
  z.strictObject({ name: z.string(), options }),
  z.strictObject({ file: z.string(), digest: z.string(), options }),
]);
const jobSchema = z.object({
  run: z.string(),
  version: z.string(),
  /** Doubles, in base64. */
  samples: z.string().max(11 * LIMITS.maxWindowSamples),
  context: z.object({ samplingRate: z.number().positive(), resolution: z.number().min(0), tuned: z.boolean() }),
  method: recipe,
  measures: z.array(recipe).max(1024),
  count: z.int().min(0).max(LIMITS.maxSurrogates),
  keys: z.array(z.number()).max(16),
  gated: z.boolean(),
});
export type SentJob = z.output<typeof jobSchema>;
type SentRecipe = SentJob["method"];

const digests = new Map<string, Promise<string>>();

/** A module is known by its contents, so it may lie at another path on each machine. */
export function digestOf(moduleUrl: string): Promise<string> {
  const digest =
    digests.get(moduleUrl) ??
    readFile(new URL(moduleUrl)).then(
      (bytes) => createHash("sha256").update(bytes).digest("hex"),
      (error: unknown) => Promise.reject(new UsageError(`Cannot read the module ${moduleUrl}: ${messageOf(error)}`)),
    );
  digests.set(moduleUrl, digest);
  return digest;
}

export async function encodeJob(job: Job, run: string): Promise<SentJob> {
  const encode = async (given: Recipe): Promise<SentRecipe> =>
    "module" in given
      ? { file: given.module.replace(/.*\//, ""), digest: await digestOf(given.module), options: given.options }
      : given;
  const { buffer, byteOffset, byteLength } = job.samples;
  return {
    ...job,
    run,
    version,
    samples: Buffer.from(buffer, byteOffset, byteLength).toString("base64"),
    method: await encode(job.method),
    measures: await Promise.all(job.measures.map(encode)),
    keys: [...job.keys],
  };
}

/** `modules` holds, by digest, the URLs of the only modules that may be loaded. No path from the job is ever used. */
export function decodeJob(data: Partial<SentJob>, modules: ReadonlyMap<string, string>): Job {
  if (data.version !== version) {
    throw new PhasewatchError(
      `A worker runs Phasewatch ${version}, and this is ${data.version}. Use one version everywhere.`,
    );
  }
  const { samples, context, method, measures, count, keys, gated } = checkOptions("job", jobSchema, data);
  const decode = (sent: SentRecipe): Recipe => {
    if ("name" in sent) return sent;
    const module = modules.get(sent.digest);
    if (module) return { module, options: sent.options };
    throw new PhasewatchError(
      `A worker lacks this version of ${sent.file}. Start every worker with --module and a copy of that file.`,
    );
  };
  const doubles = new Float64Array(new Uint8Array(Buffer.from(samples, "base64")).buffer);
  return { samples: doubles, context, method: decode(method), measures: measures.map(decode), count, keys, gated };
}

/** Undefined for text that is not a JSON object. */
export function parseMessage<Message>(text: string): Message | undefined {
  try {
    return Object(JSON.parse(text));
  } catch {
    return undefined;
  }
}
