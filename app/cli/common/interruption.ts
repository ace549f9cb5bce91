import { constants } from "node:os";
import { Observable, take } from "rxjs";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Emits the exit status that goes with the first Ctrl-C or SIGTERM. A second one ends the process at once. */
export const interruption: Observable<number> = new Observable<number>((subscriber) => {
  const notify = (signal: (typeof SIGNALS)[number]): void => subscriber.next(128 + constants.signals[signal]);
  for (const signal of SIGNALS) process.on(signal, notify);
  return () => {
    for (const signal of SIGNALS) process.off(signal, notify);
  };
}).pipe(take(1));
