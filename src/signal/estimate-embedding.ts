import * as z from "zod";
import { type Embedding, squaredDistancesFrom, vectorCount } from "./embedding.js";
import { fitLine, variance } from "./moments.js";
import { midRanks } from "./ranks.js";

/** An embedding of which either half may be left to estimate. */
export interface EmbeddingOptions {
  /** `auto`: by false nearest neighbours. */
  readonly dimension?: number | "auto";
  /** `auto`: the first minimum of the average mutual information. */
  readonly delaySamples?: number | "auto";
}

const MAX_DIMENSION = 64;

/** The schema of `EmbeddingOptions`, with its defaults. */
export function embeddingShape(
  defaults: Required<EmbeddingOptions>,
): Record<keyof Embedding, z.ZodType<number | "auto", number | "auto" | undefined>> {
  const orAuto = (most: number): z.ZodType<number | "auto", number | "auto"> =>
    z.custom(
      (value) => value === "auto" || (Number.isInteger(value) && Number(value) >= 1 && Number(value) <= most),
      `must be "auto" or a whole number from 1 to ${most}`,
    );
  return {
    dimension: orAuto(MAX_DIMENSION).default(defaults.dimension),
    delaySamples: orAuto(10_000).default(defaults.delaySamples),
  };
}

/** In nats, between equally filled amplitude classes `lag` samples apart. */
function mutualInformation(classes: Uint8Array, classCount: number, lag: number): number {
  const pairs = classes.length - lag;
  const joint = new Float64Array(classCount * classCount);
  const [earlier, later] = [new Float64Array(classCount), new Float64Array(classCount)];
  for (let i = 0; i < pairs; i++) {
    joint[classes[i] * classCount + classes[i + lag]]++;
    earlier[classes[i]]++;
    later[classes[i + lag]]++;
  }
  return joint.reduce((total, count, cell) => {
    const expected = (earlier[Math.floor(cell / classCount)] * later[cell % classCount]) / pairs;
    return count > 0 ? total + (count / pairs) * Math.log(count / expected) : total;
  }, 0);
}

/** The first minimum of the average mutual information (Fraser and Swinney 1986), within a tenth of the series. */
export function estimateDelay(series: Float64Array): number {
  // A map's samples are uncorrelated at once, while its information only decays: the minimum would come far too late.
  if (!(fitLine(series.subarray(0, -1), series.subarray(1)).slope > 0)) return 1;
  const longest = Math.floor(series.length / 10);
  const classCount = Math.max(2, Math.min(16, Math.floor(Math.sqrt(series.length / 10))));
  const classes = Uint8Array.from(midRanks(series), (rank) => ((rank - 0.5) * classCount) / series.length);
  let best = 1;
  let least = Infinity;
  // A minimum must hold for a further quarter of its lag, or it is only a ripple of the histogram.
  for (let lag = 1; lag <= Math.min(longest, Math.ceil(1.25 * best)); lag++) {
    const information = mutualInformation(classes, classCount, lag);
    if (information < least) [best, least] = [lag, information];
  }
  return best;
}

// Kennel et al. 1992: a neighbour is false if the next coordinate parts the two by this many times their distance,
const FALSE_GROWTH = 15;
// or leaves them this many standard deviations apart.
const FALSE_DISTANCE = 2;
const FEW_ENOUGH = 0.01;
const MAX_REFERENCES = 500;
const MAX_ESTIMATED_DIMENSION = 20;

function falseNeighbourShare(series: Float64Array, embedding: Embedding): number {
  const { dimension, delaySamples } = embedding;
  const next = dimension * delaySamples;
  const squares = new Float64Array(series.length - next);
  const farSquare = FALSE_DISTANCE ** 2 * variance(series);
  let tried = 0;
  let parted = 0;
  for (let i = 0; i < squares.length; i += Math.ceil(squares.length / MAX_REFERENCES)) {
    squaredDistancesFrom(series, embedding, i, squares).fill(0, Math.max(0, i - delaySamples), i + delaySamples + 1);
    let nearest = -1;
    // Vectors that coincide after rounding say nothing about growth.
    for (let j = 0; j < squares.length; j++) {
      if (squares[j] > 0 && (nearest < 0 || squares[j] < squares[nearest])) nearest = j;
    }
    if (nearest < 0) continue;
    const added = (series[i + next] - series[nearest + next]) ** 2;
    tried++;
    if (added > FALSE_GROWTH ** 2 * squares[nearest] || added + squares[nearest] > farSquare) parted++;
  }
  return tried > 0 ? parted / tried : 0;
}

/** The first dimension with under 1% false nearest neighbours or, as in noise, after which their share stops falling. */
export function estimateDimension(series: Float64Array, delaySamples: number): number {
  let previous = Infinity;
  for (let dimension = 1; dimension < MAX_ESTIMATED_DIMENSION; dimension++) {
    if (vectorCount(series.length, { dimension: dimension + 1, delaySamples }) < series.length / 2) return dimension;
    const share = falseNeighbourShare(series, { dimension, delaySamples });
    if (share < FEW_ENOUGH) return dimension;
    if (share >= previous) return dimension - 1;
    previous = share;
  }
  return MAX_ESTIMATED_DIMENSION;
}

/** Estimates from the series whatever is `auto`. An estimated dimension is at least 2, since a line has no angles or orbits. */
export function embeddingFor(series: Float64Array, wanted: Required<EmbeddingOptions>): Embedding {
  const delaySamples = wanted.delaySamples === "auto" ? estimateDelay(series) : wanted.delaySamples;
  const dimension =
    wanted.dimension === "auto" ? Math.max(2, estimateDimension(series, delaySamples)) : wanted.dimension;
  return { dimension, delaySamples };
}
