import type { Executor, Job } from "../model/job.js";
import { type Answer, withOneRetry } from "./answer.js";
import { script } from "./generated/web-worker.js";
import { type WorkerPoolOptions, workerCount } from "./pool-options.js";

let scriptUrl: string | undefined;

function startWorker(): Worker {
  scriptUrl ??= URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  return new Worker(scriptUrl, { name: "phasewatch" });
}

function ask(worker: Worker, job: Job, signal: AbortSignal): Promise<Answer> {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }: MessageEvent<Answer>) => resolve(data);
    worker.onerror = ({ message }) =>
      reject(new Error(message ?? "it did not start; the page's Content-Security-Policy must allow worker-src blob:"));
    signal.addEventListener("abort", () => reject(signal.reason));
    worker.postMessage(job);
  });
}

/** A pool of Web Workers, which start as jobs come. By default it leaves one core to the page. */
export function workerPool(options: WorkerPoolOptions = {}): Executor {
  const size = workerCount(options, Math.max(1, (navigator.hardwareConcurrency ?? 2) - 1));
  const idle: Worker[] = [];
  const waiting: (() => void)[] = [];
  let busy = 0;
  let closed = false;

  async function attempt(job: Job, signal: AbortSignal): Promise<Answer> {
    if (busy < size) busy++;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    let worker: Worker | undefined;
    try {
      signal.throwIfAborted();
      worker = idle.pop() ?? startWorker();
      const answer = await ask(worker, job, signal);
      if (closed) return answer;
      idle.push(worker);
      worker = undefined;
      return answer;
    } finally {
      worker?.terminate();
      // The place passes straight to the next job, if there is one.
      const next = waiting.shift();
      if (next) next();
      else busy--;
    }
  }

  return {
    concurrency: 2 * size,
    run: (job, signal) => withOneRetry(() => attempt(job, signal), signal),
    async close() {
      closed = true;
      for (const worker of idle.splice(0)) worker.terminate();
    },
  };
}
