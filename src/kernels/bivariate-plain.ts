import { fourier, realParts } from "../signal/fft.js";
import { sortingOrder } from "../signal/ranks.js";
import { arrange, type IaaftStop } from "./iaaft-plain.js";

/** What the surrogates of one channel must keep. Both are of the channel scaled to zero mean and unit variance. */
export interface ChannelTarget {
  /** In ascending order. */
  readonly sorted: Float64Array;
  /** The whole complex spectrum. */
  readonly spectrum: Float64Array;
}

/**
 * Iterates from each channel's start to its end, both given as the position of each rank.
 * The next call may reuse the arrays.
 */
export type BivariateLoop = (starts: readonly Uint32Array[], stop: IaaftStop) => readonly Uint32Array[];

/** For each frequency, the angle of Σ exp(i(surrogate phase − data phase)) over the channels. */
function commonAngles(spectra: readonly Float64Array[], targets: readonly ChannelTarget[]): Float64Array {
  return new Float64Array(spectra[0].length / 2).map((_, k) => {
    let [real, imaginary] = [0, 0];
    spectra.forEach((own, channel) => {
      const data = targets[channel].spectrum;
      const cosine = own[2 * k] * data[2 * k] + own[2 * k + 1] * data[2 * k + 1];
      const sine = own[2 * k + 1] * data[2 * k] - own[2 * k] * data[2 * k + 1];
      const size = Math.sqrt(cosine * cosine + sine * sine) || 1;
      real += cosine / size;
      imaginary += sine / size;
    });
    return Math.atan2(imaginary, real);
  });
}

/** The series whose spectrum is this one, with each frequency turned by its angle. */
function turned(spectrum: Float64Array, angles: Float64Array): Float64Array {
  const result = new Float64Array(spectrum.length);
  angles.forEach((angle, k) => {
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    result[2 * k] = spectrum[2 * k] * cosine - spectrum[2 * k + 1] * sine;
    result[2 * k + 1] = spectrum[2 * k] * sine + spectrum[2 * k + 1] * cosine;
  });
  return realParts(fourier(angles.length).inverse(result));
}

/** Restores in turn the spectra with the phase differences between the channels, and each channel's values. */
export function bivariateLoopPlain(targets: readonly ChannelTarget[]): BivariateLoop {
  const { length } = targets[0].sorted;
  const arranged = (orders: readonly Uint32Array[]): Float64Array[] =>
    targets.map(({ sorted }, channel) => arrange(sorted, orders[channel], new Float64Array(length)));
  return (starts, { maxRounds, settledSquares }) => {
    let orders = starts;
    let channels = arranged(orders);
    for (let rounds = 0, squares = Infinity; rounds < maxRounds && squares > settledSquares; rounds++) {
      const before = channels;
      const spectra = before.map((series) => fourier(length).forward(series));
      const angles = commonAngles(spectra, targets);
      orders = targets.map(({ spectrum }) => sortingOrder(turned(spectrum, angles)));
      channels = arranged(orders);
      squares = 0;
      for (const [channel, series] of channels.entries())
        for (let i = 0; i < length; i++) squares += (series[i] - before[channel][i]) ** 2;
    }
    return orders;
  };
}
