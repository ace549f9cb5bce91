import { Observable, type OperatorFunction } from "rxjs";
import { jobOf, measureSegment, readingOf } from "../src/executors/measure-ensemble.js";
import { orderedQueue } from "../src/executors/ordered-queue.js";
import { sharedPool } from "../src/executors/shared-pool.js";
import type { Ensemble } from "../src/model/ensemble.js";
import { UsageError } from "../src/model/errors.js";
import { createGauge, deliver, type Gauge } from "../src/model/gauge.js";
import type { Executor } from "../src/model/job.js";
import type { Measure } from "../src/model/measure.js";
import type { Reading } from "../src/model/reading.js";
import type { ModuleReference } from "../src/model/recipe.js";
import { isMeasurable, type Segment } from "../src/model/segment.js";

export interface ReduceOptions {
  /** Where to compute. Default: a pool of workers that all pipelines share. */
  readonly executor?: Executor;
  /** Whether to use the WebAssembly kernels. Default true. */
  readonly tuned?: boolean;
  /** How many windows of a live stream may wait before the oldest are shed. Default 512, or two a channel if that is more. */
  readonly queueWindows?: number;
}

const QUEUE_WINDOWS = 512;
const QUEUE_SAMPLES = 2 ** 21;
/** A source is paused once this many windows are in hand for each job that runs. */
const WINDOWS_A_JOB = 8;

const SHED = {
  status: "overloaded",
  reason: "the analysis fell behind the live stream, so this window was shed",
} as const;

function defaultQueueWindows({ stream, length }: Segment): number {
  return Math.max(2 * stream.channels.length, Math.min(QUEUE_WINDOWS, Math.ceil(QUEUE_SAMPLES / length)));
}

/**
 * Measures every window and its surrogates, side by side on workers, and emits one reading a window in their order.
 * It pauses a source that runs ahead. A live source cannot wait: its oldest windows become `overloaded` readings.
 */
export function reduceMeasures(
  measures: readonly (Measure | ModuleReference)[],
  { executor = sharedPool(), tuned = true, queueWindows }: ReduceOptions = {},
): OperatorFunction<Ensemble, Reading> {
  if (measures.length === 0)
    throw new UsageError("reduceMeasures: give at least one measure, such as predictionError().");
  if (queueWindows !== undefined && !(queueWindows >= 1)) {
    throw new UsageError(`reduceMeasures: queueWindows must be at least 1; got ${queueWindows}.`);
  }
  return (ensembles) =>
    new Observable<Reading>((subscriber) => {
      const output = createGauge();
      const pausedSources = new Map<Gauge, () => void>();
      const running = new Set<AbortController>();
      let awaitingOutput = false;
      let end: (() => void) | undefined;

      const queue = orderedQueue<Ensemble, Reading>({
        concurrency: () => executor.concurrency,
        async work(ensemble) {
          const stop = new AbortController();
          running.add(stop);
          const job = jobOf(ensemble, measures, tuned);
          return measureSegment(ensemble.segment, job, executor, stop.signal).finally(() => running.delete(stop));
        },
        onFinished: drain,
        onError: (error) => subscriber.error(error),
      });
      const isFull = (): boolean => queue.size >= WINDOWS_A_JOB * executor.concurrency;

      function resumeSources(): void {
        for (const resume of pausedSources.values()) resume();
        pausedSources.clear();
      }

      function drain(): void {
        while (!output.paused) {
          const reading = queue.take();
          if (!reading) break;
          deliver(output, () => subscriber.next(reading));
        }
        if (!isFull()) resumeSources();
        if (queue.size === 0) end?.();
        if (!output.paused || awaitingOutput) return;
        awaitingOutput = true;
        void output.ready().then(() => {
          awaitingOutput = false;
          drain();
        });
      }

      function admit(ensemble: Ensemble): void {
        const { segment } = ensemble;
        const { source, live, gauge } = segment.stream;
        if (isMeasurable(segment)) queue.add(`${source}\n${segment.channel}`, ensemble);
        else queue.addFinished(readingOf(segment));
        while (live && queue.waiting > (queueWindows ?? defaultQueueWindows(segment))) {
          queue.shed((shed) => readingOf(shed.segment, SHED));
        }
        drain();
        if (gauge && isFull() && !pausedSources.has(gauge)) pausedSources.set(gauge, gauge.pause());
      }

      function endWith(notify: () => void): void {
        end = notify;
        drain();
      }

      subscriber.add(() => {
        queue.clear();
        for (const stop of running) stop.abort();
        resumeSources();
      });
      // Windows that were whole before the source failed are still measured.
      return ensembles.subscribe({
        next: admit,
        error: (error: unknown) => endWith(() => subscriber.error(error)),
        complete: () => endWith(() => subscriber.complete()),
      });
    });
}
