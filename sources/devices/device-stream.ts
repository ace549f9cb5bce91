import { Observable } from "rxjs";
import type { StreamInfo } from "../../src/model/chunk.js";
import { channelsOf } from "../../src/protocol/stream-header.js";

/** An observable of any library or version, such as the RxJS 6 that muse-js brings along. */
export interface Subscribable<Value> {
  subscribe(observer: { next(value: Value): void; error(error: unknown): void; complete(): void }): {
    unsubscribe(): void;
  };
}

/** RxJS's own `from` needs both sides to agree on an interop symbol, which depends on the order of loading. */
export function adopt<Value>(source: Subscribable<Value>): Observable<Value> {
  return new Observable((subscriber) => {
    const subscription = source.subscribe({
      next: (value) => subscriber.next(value),
      error: (error) => subscriber.error(error),
      complete: () => subscriber.complete(),
    });
    return () => subscription.unsubscribe();
  });
}

/** A device cannot wait, so its stream is live. Channels without a label are called ch1, ch2, … */
export function deviceStream(
  source: string,
  samplingRate: number,
  labels: readonly string[],
  unit?: string,
): StreamInfo {
  return { source, channels: channelsOf({ stream: source, samplingRate, channels: labels, unit }), live: true };
}

/** One array a channel, from either that or one sample of each channel. Undefined if it is neither. */
export function channelArrays(data: unknown): Float64Array[] | undefined {
  if (!Array.isArray(data) || data.length === 0) return undefined;
  const rows = data.map((row): unknown[] =>
    Array.isArray(row) || ArrayBuffer.isView(row) ? [...(row as unknown[])] : [row],
  );
  const isSample = (value: unknown): boolean => value === null || typeof value === "number";
  if (!rows.every((row) => row.length === rows[0].length && row.every(isSample))) return undefined;
  return rows.map((row) => Float64Array.from(row, (value) => (value as number | null) ?? Number.NaN));
}
