// What Ehlers et al. 1998 read from the distances between delay vectors. Distances are in standard deviations.
import { BINS_PER_UNIT, type PairTable } from "../kernels/pair-tables-plain.js";
import type { MeasureValue } from "../model/measure.js";
import { fitLine } from "../signal/moments.js";

/** For each of `steps` radii, `1 / perUnit` apart, the total of the bins below it. */
function totalsBelow(bins: Float64Array, perUnit: number, steps: number): number[] {
  let total = 0;
  let bin = 0;
  return Array.from({ length: steps }, (_, step) => {
    const end = Math.min(bins.length, ((step + 1) * BINS_PER_UNIT) / perUnit);
    while (bin < end) total += bins[bin++];
    return total;
  });
}

function pairCount({ pairs }: PairTable): number {
  let total = 0;
  for (let bin = 0; bin < pairs.length; bin++) total += pairs[bin];
  return total;
}

/** The share of pairs closer than `radius`: exact on a bin's edge, and interpolated within a bin. */
export function correlationSum(table: PairTable, radius: number): number {
  const edge = radius * BINS_PER_UNIT;
  let closer = 0;
  for (let bin = 0; bin < Math.min(edge, table.pairs.length); bin++)
    closer += table.pairs[bin] * Math.min(1, edge - bin);
  return closer / pairCount(table);
}

/** The radius within which this share of the pairs lies, interpolated within its bin. */
export function radiusHolding(table: PairTable, share: number): number {
  let wanted = share * pairCount(table);
  let bin = 0;
  while (wanted > table.pairs[bin]) wanted -= table.pairs[bin++];
  return (bin + wanted / table.pairs[bin]) / BINS_PER_UNIT;
}

const SCALING = { perUnit: 64, steps: 128, growth: 1000 };

/** The log-log slope of the correlation sum, from the first radius that holds a pair until it holds 1000 times as many. */
export function scalingExponent({ pairs }: PairTable): MeasureValue {
  const counts = totalsBelow(pairs, SCALING.perUnit, SCALING.steps);
  const first = counts.findIndex((count) => count > 0);
  if (first < 0 || first === counts.length - 1) return { reason: "no pair is closer than 2 standard deviations" };
  const reached = counts.findIndex((count) => count >= SCALING.growth * counts[first]);
  const fitted = counts.slice(first, reached < 0 ? undefined : reached + 1);
  const logRadii = fitted.map((_, step) => Math.log((first + step + 1) / SCALING.perUnit));
  return fitLine(logRadii, fitted.map(Math.log)).slope;
}

interface Line {
  readonly intercept: number;
  readonly slope: number;
}

/** Of the weighted least-squares lines through the first `fewest` to `most` points, the one that fits best. */
function bestLeadingLine(
  points: readonly { x: number; y: number; weight: number }[],
  fewest: number,
  most: number,
): Line {
  let best = { intercept: Number.NaN, slope: Number.NaN };
  let leastResidual = Infinity;
  let [weights, xMean, yMean, xx, xy, yy] = [0, 0, 0, 0, 0, 0];
  points.slice(0, most).forEach(({ x, y, weight }, index) => {
    // West's (1979) update, which stays accurate over weights from one to millions.
    const [dx, dy] = [x - xMean, y - yMean];
    weights += weight;
    xMean += (dx * weight) / weights;
    yMean += (dy * weight) / weights;
    xx += weight * dx * (x - xMean);
    xy += weight * dx * (y - yMean);
    yy += weight * dy * (y - yMean);
    const residual = (yy - (xy * xy) / xx) / weights;
    if (index + 1 < fewest || !(residual < leastResidual)) return;
    leastResidual = residual;
    best = { intercept: yMean - (xy / xx) * xMean, slope: xy / xx };
  });
  return best;
}

const DELTA = { perUnit: 32, steps: 256 };

/** Kaplan's (1994) δ–ε line: the mean distance of the images of the pairs closer than δ, against δ. */
export function deltaEpsilonLine({ followed, imageDistances }: PairTable): Line | { readonly reason: string } {
  const totals = totalsBelow(imageDistances, DELTA.perUnit, DELTA.steps);
  const points = totalsBelow(followed, DELTA.perUnit, DELTA.steps)
    .map((weight, step) => ({ x: (step + 1) / DELTA.perUnit, y: totals[step] / weight, weight }))
    .filter(({ weight }) => weight > 0);
  if (points.length < 4) return { reason: "too few close pairs can be followed to the horizon" };
  return bestLeadingLine(points, Math.max(2, Math.ceil(points.length / 6)), Math.floor(points.length / 2));
}
