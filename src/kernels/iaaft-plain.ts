import { fourier, magnitudes, realParts } from "../signal/fft.js";
import { sortingOrder } from "../signal/ranks.js";

/** Where an IAAFT iteration ended. The next one may reuse the array. */
export interface IaaftEnd {
  /** For each rank, the position of the sample that has it. */
  readonly order: Uint32Array;
  readonly rounds: number;
}

export interface IaaftStop {
  readonly maxRounds: number;
  /** The iteration ends with a round whose changes to the series, squared and summed, are at most this. */
  readonly settledSquares: number;
}

/** Iterates from a start: the position of each rank, or a series of any scale. */
export type IaaftLoop = (start: Uint32Array | Float64Array, stop: IaaftStop) => IaaftEnd;

/** The series with the phases of `series` and the given Fourier amplitudes. */
export function withAmplitudes(series: Float64Array, amplitudes: Float64Array): Float64Array {
  const transform = fourier(series.length);
  const spectrum = transform.forward(series);
  magnitudes(spectrum).forEach((size, k) => {
    spectrum[2 * k] = size > 0 ? (spectrum[2 * k] * amplitudes[k]) / size : amplitudes[k];
    spectrum[2 * k + 1] = size > 0 ? (spectrum[2 * k + 1] * amplitudes[k]) / size : 0;
  });
  return realParts(transform.inverse(spectrum));
}

/** Writes the sorted values to the positions of their ranks. */
export function arrange(sorted: Float64Array, order: Uint32Array, series: Float64Array): Float64Array {
  for (let rank = 0; rank < order.length; rank++) series[order[rank]] = sorted[rank];
  return series;
}

/** Restores in turn the Fourier amplitudes and the values, which are given in ascending order. */
export function iaaftLoopPlain(sorted: Float64Array, amplitudes: Float64Array): IaaftLoop {
  return (start, { maxRounds, settledSquares }) => {
    let order = start instanceof Uint32Array ? start : sortingOrder(start);
    let rounds = 0;
    const series =
      start instanceof Uint32Array ? arrange(sorted, order, new Float64Array(sorted.length)) : start.slice();
    while (rounds < maxRounds) {
      order = sortingOrder(withAmplitudes(series, amplitudes));
      rounds++;
      const squares = order.reduce((total, position, rank) => total + (series[position] - sorted[rank]) ** 2, 0);
      if (squares <= settledSquares) break;
      arrange(sorted, order, series);
    }
    return { order, rounds };
  };
}
