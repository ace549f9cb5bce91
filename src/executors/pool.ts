import { messageOf } from "../model/errors.js";
import type { Executor, Job } from "../model/job.js";
import { type Answer, fromAnswer } from "./answer.js";

/** A thread or a Web Worker, as the pool uses it: one job at a time. */
export interface PoolWorker {
  send(job: Job): void;
  end(): void;
}

export type StartWorker = (listener: { onAnswer(answer: Answer): void; onDeath(cause: string): void }) => PoolWorker;

interface Task {
  readonly job: Job;
  resolve(answer: Answer): void;
  reject(error: unknown): void;
}

/** Starts workers as jobs come, up to `size`. A worker that dies is replaced, and costs its job one more try. */
export function pool(size: number, startWorker: StartWorker): Executor {
  const waiting = new Set<Task>();
  /** Every worker, and its task unless it is idle. */
  const workers = new Map<PoolWorker, Task | undefined>();

  let closed = false;

  function retire(worker: PoolWorker, why: unknown): void {
    workers.get(worker)?.reject(why);
    workers.delete(worker);
    worker.end();
    dispatch();
  }

  function hire(): PoolWorker {
    const worker = startWorker({
      onAnswer(answer) {
        if (!workers.has(worker)) return;
        workers.get(worker)?.resolve(answer);
        workers.set(worker, undefined);
        dispatch();
      },
      onDeath: (cause) => retire(worker, new Error(cause)),
    });
    workers.set(worker, undefined);
    return worker;
  }

  function dispatch(): void {
    for (const task of waiting) {
      const idle = [...workers].find(([, busyWith]) => !busyWith)?.[0];
      if (!idle && workers.size >= size) return;
      waiting.delete(task);
      try {
        const worker = idle ?? hire();
        worker.send(task.job);
        workers.set(worker, task);
      } catch (error) {
        task.reject(error);
      }
    }
  }

  function attempt(job: Job, signal: AbortSignal): Promise<Answer> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const task = { job, resolve, reject };
      signal.addEventListener("abort", () => {
        if (waiting.delete(task)) reject(signal.reason);
        // A job cannot be interrupted, and may be long. A moment later, its pipeline's other jobs are withdrawn too.
        queueMicrotask(() => {
          for (const [worker, busyWith] of workers) if (busyWith === task) retire(worker, signal.reason);
        });
      });
      waiting.add(task);
      dispatch();
    });
  }

  return {
    concurrency: 2 * size,
    async run(job, signal) {
      const tryOnce = (): Promise<Answer> =>
        closed ? Promise.reject(new Error("the pool is closed")) : attempt(job, signal);
      const answer = await tryOnce()
        .catch(tryOnce)
        .catch((error: unknown) =>
          Promise.reject(closed ? error : new Error(`the worker crashed twice on this window (${messageOf(error)})`)),
        );
      return fromAnswer(answer);
    },
    async close() {
      closed = true;
      for (const task of waiting) task.reject(undefined);
      waiting.clear();
      for (const worker of workers.keys()) retire(worker, undefined);
    },
  };
}
