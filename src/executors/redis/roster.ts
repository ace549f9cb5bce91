import { HEARTBEAT_MS, type Heartbeat } from "./messages.js";

/** The workers that have been heard from lately. */
export interface Roster {
  heard(heartbeat: Heartbeat): void;
  threads(): number;
  /** Since any worker was heard, or since the start. */
  silentSeconds(): number;
}

const FORGET_MS = 6 * HEARTBEAT_MS;

export function roster(): Roster {
  const workers = new Map<string, { threads: number; heardAt: number }>();
  let heardAt = performance.now();
  return {
    heard({ worker, threads }) {
      heardAt = performance.now();
      if (Number.isInteger(threads) && threads > 0) workers.set(worker, { threads, heardAt });
    },
    threads() {
      let total = 0;
      for (const [name, worker] of workers) {
        if (performance.now() - worker.heardAt > FORGET_MS) workers.delete(name);
        else total += worker.threads;
      }
      return total;
    },
    silentSeconds: () => (performance.now() - heardAt) / 1000,
  };
}
