import type { GaussianScan } from "../kernels/gaussian-sums-plain.js";
import { centred } from "../signal/moments.js";

export interface Invariants {
  readonly dimension: number;
  /** In nats a sample. */
  readonly entropy: number;
  /** As a share of the series' standard deviation. */
  readonly noise: number;
}

const NOISE_LEVELS = Array.from({ length: 501 }, (_, thousandths) => thousandths / 1000);

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/**
 * Prepares the least-squares fit of log T_m(h) = log φ − mKτ + (m/2) log(h² / (h² + S²)) + (D/2) log((h² + S²) / m).
 * For each noise level S it is linear in K and D, and its design does not depend on the series.
 */
export function invariantsFit(scan: GaussianScan): (sums: readonly number[][]) => Invariants {
  const { minDimension, maxDimension, delaySamples, bandwidths } = scan;
  const size = (maxDimension - minDimension + 1) * bandwidths.length;
  const column = (at: (m: number, h: number) => number): Float64Array =>
    centred(
      new Float64Array(size).map((_, i) =>
        at(minDimension + Math.floor(i / bandwidths.length), bandwidths[i % bandwidths.length]),
      ),
    );
  const decay = column((m) => -m * delaySamples);
  const alongDecay = (values: Float64Array): number => dot(values, decay) / dot(decay, decay);
  /** Splits a centred column into a multiple of `decay` and a rest at right angles to it. */
  function split(values: Float64Array): { along: number; rest: Float64Array } {
    const along = alongDecay(values);
    return { along, rest: values.map((value, i) => value - along * decay[i]) };
  }
  const designs = NOISE_LEVELS.map((noise) => ({
    noise,
    known: split(column((m, h) => (m / 2) * Math.log((h * h) / (h * h + noise * noise)))),
    scale: split(column((m, h) => Math.log((h * h + noise * noise) / m) / 2)),
  }));

  return (sums) => {
    const observed = split(centred(Float64Array.from(sums.flat(), Math.log)));
    let best = { dimension: Number.NaN, entropy: Number.NaN, noise: Number.NaN };
    let leastResidual = Infinity;
    for (const { noise, known, scale } of designs) {
      let targetSquare = 0;
      let scaleSquare = 0;
      let product = 0;
      for (let i = 0; i < size; i++) {
        const target = observed.rest[i] - known.rest[i];
        targetSquare += target * target;
        scaleSquare += scale.rest[i] * scale.rest[i];
        product += target * scale.rest[i];
      }
      const dimension = product / scaleSquare;
      const residual = targetSquare - dimension * product;
      if (!(residual < leastResidual)) continue;
      leastResidual = residual;
      best = { dimension, entropy: observed.along - known.along - dimension * scale.along, noise };
    }
    return best;
  };
}
