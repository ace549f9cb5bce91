const SPAN_MS = 10_000;
/** Delays that differ by more within a span are those of a replay, or of a sender that is catching up. */
const STEADY_MS = 2000;
/** Ten times the drift of a poor crystal. */
const MOST_SLEW = 0.001;

/** Tells the time of day of a stream's samples from when they arrive. */
export interface StreamClock {
  /** The clock time of index 0, in milliseconds since 1970. */
  readonly epoch: number;
  /** Samples have arrived up to this many seconds from the stream's start. */
  onArrival(seconds: number, now?: number): void;
  /** In ISO 8601. */
  at(seconds: number): string;
}

/**
 * The first samples set the clock. After that it follows the least delayed frame of each 10 s: gently, for the drift
 * of a device, or in one step if it is over 2 s out. A stream that does not come in real time moves it no further.
 */
export function streamClock(saved?: number): StreamClock {
  let epoch = saved;
  let span: { readonly began: number; least: number; most: number } | undefined;
  return {
    get epoch() {
      return epoch ?? Date.now();
    },
    onArrival(seconds, now = Date.now()) {
      const seen = now - 1000 * seconds;
      epoch ??= seen;
      span ??= { began: now, least: seen, most: seen };
      Object.assign(span, { least: Math.min(span.least, seen), most: Math.max(span.most, seen) });
      if (now - span.began < SPAN_MS) return;
      const [error, slew] = [span.least - epoch, MOST_SLEW * (now - span.began)];
      if (span.most - span.least < STEADY_MS)
        epoch += Math.abs(error) > STEADY_MS ? error : Math.max(-slew, Math.min(slew, error));
      span = undefined;
    },
    at(seconds) {
      return new Date(Math.round(this.epoch + 1000 * seconds)).toISOString();
    },
  };
}
