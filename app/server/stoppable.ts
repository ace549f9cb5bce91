import type { Executor } from "../../src/model/job.js";

export interface Stoppable {
  readonly executor: Executor;
  /** Makes every unfinished job, and every later one, a `failed` reading. */
  giveUp(): void;
}

/** Lets a server stop in bounded time with no window lost unseen, even if nobody ever computes its jobs. */
export function stoppable(inner: Executor): Stoppable {
  const running = new Set<() => void>();
  let reason: Error | undefined;
  return {
    executor: {
      get concurrency() {
        return inner.concurrency;
      },
      run(job, signal) {
        if (reason) return Promise.reject(reason);
        return new Promise((resolve, reject) => {
          const abandon = (): void => reject(reason);
          running.add(abandon);
          inner
            .run(job, signal)
            .then(resolve, reject)
            .finally(() => running.delete(abandon));
        });
      },
      close: () => inner.close(),
    },
    giveUp() {
      reason = new Error("the server stopped before this window was measured");
      for (const abandon of running) abandon();
    },
  };
}
