const SPAN_SECONDS = 2;
const [FEWEST_SPANS, MOST_SPANS] = [4, 30];

/** When a frame arrived, and the index that it reached. */
interface Arrival {
  readonly seconds: number;
  readonly index: number;
}

export interface RateMeter {
  /** In Hz, over the last minute. Undefined for the first 8 s. */
  readonly rate: number | undefined;
  add(arrival: Arrival): void;
}

/**
 * Measures how fast a stream's index advances. A network only ever delays, so each span of 2 s is represented by its
 * least delayed frame. The rate is the median slope between those (Theil 1950; Sen 1968), which a stall hardly moves.
 */
export function rateMeter(nominalRate: number): RateMeter {
  const delayOf = ({ seconds, index }: Arrival): number => seconds - index / nominalRate;
  const points: Arrival[] = [];
  let span: { readonly endSeconds: number; best: Arrival } | undefined;
  let rate: number | undefined;

  function medianSlope(): number {
    const slopes = points.flatMap((late, n) =>
      points.slice(0, n).map((early) => (late.index - early.index) / (late.seconds - early.seconds)),
    );
    return slopes.sort((a, b) => a - b)[slopes.length >> 1];
  }

  return {
    get rate() {
      return rate;
    },
    add(arrival) {
      if (span && arrival.seconds < span.endSeconds) {
        if (delayOf(arrival) < delayOf(span.best)) span.best = arrival;
        return;
      }
      if (span && points.push(span.best) > MOST_SPANS) points.shift();
      if (points.length >= FEWEST_SPANS) rate = medianSlope();
      span = { endSeconds: arrival.seconds + SPAN_SECONDS, best: arrival };
    },
  };
}
