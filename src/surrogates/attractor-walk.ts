// A walk on the reconstructed attractor that now and then goes on from a neighbour (Small et al. 2001).
import type { Random } from "../model/ensemble.js";
import type { DescribedGenerator } from "../model/generator.js";
import { vectorCount } from "../signal/embedding.js";
import { type EmbeddingOptions, embeddingFor } from "../signal/estimate-embedding.js";
import { extent, mean, standardDeviation, standardised } from "../signal/moments.js";
import { jumpChances, type Neighbourhood, neighbourhoodsOf, weightAt } from "./neighbourhoods.js";

/** Noise radii are sought between these powers of two of the series' standard deviation. */
const OCTAVES = [-30, 10];
const BISECTIONS = 13;
const MIN_VECTORS = 3;

/** The noise radius at which the mean probability of a jump is `chance`, or as near to it as equal vectors allow. */
export function radiusForJumps(neighbourhoods: readonly Neighbourhood[], chance: number): number {
  let [low, high] = OCTAVES;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (mean(jumpChances(neighbourhoods, 2 ** middle)) < chance) low = middle;
    else high = middle;
  }
  return 2 ** ((low + high) / 2);
}

/** The vectors that may follow one, and their weights, summed from the first on. */
interface Choices {
  readonly successors: Uint32Array;
  readonly cumulative: Float32Array;
}

function choicesOf({ vectors, distances }: Neighbourhood, radius: number, ownSuccessor?: number): Choices {
  const successors = ownSuccessor === undefined ? [] : [ownSuccessor];
  const cumulative = successors.map(() => 1);
  // Only ratios of weights matter, and this way the last vector's cannot all vanish.
  const origin = ownSuccessor === undefined ? extent(distances)[0] : 0;
  let total = successors.length;
  for (let n = 0; n < vectors.length; n++) {
    const weight = weightAt(distances[n] - origin, radius);
    if (weight === 0) continue;
    total += weight;
    successors.push(vectors[n] + 1);
    cumulative.push(total);
  }
  return { successors: new Uint32Array(successors), cumulative: new Float32Array(cumulative) };
}

function draw({ successors, cumulative }: Choices, random: Random): number {
  let high = cumulative.length - 1;
  const target = random.uniform() * cumulative[high];
  if (target < cumulative[0]) return successors[0];
  let low = 0;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (cumulative[middle] > target) high = middle;
    else low = middle + 1;
  }
  return successors[low];
}

/** Builds a window's tables, with the noise radius that `chooseRadius` picks, and gives the generator of its walks. */
export function attractorWalk(
  series: Float64Array,
  wanted: Required<EmbeddingOptions>,
  chooseRadius: (neighbourhoods: readonly Neighbourhood[]) => number,
): DescribedGenerator {
  const embedding = embeddingFor(series, wanted);
  const count = vectorCount(series.length, embedding);
  if (count < MIN_VECTORS) {
    const { dimension, delaySamples } = embedding;
    throw new Error(
      `${series.length} samples are too few for surrogates of dimension ${dimension} and delay ${delaySamples}`,
    );
  }
  const neighbourhoods = neighbourhoodsOf(standardised(series), embedding);
  const radius = chooseRadius(neighbourhoods);
  const choices = neighbourhoods.map((each, vector) =>
    choicesOf(each, radius, vector + 1 < count ? vector + 1 : undefined),
  );
  const surrogate = new Float64Array(series.length);

  function generate(random: Random): Float64Array {
    let vector = Math.floor(random.uniform() * count);
    for (let i = 0; i < surrogate.length; i++) {
      surrogate[i] = series[vector];
      vector = draw(choices[vector], random);
    }
    return surrogate;
  }

  const details = {
    surrogateDimension: embedding.dimension,
    surrogateDelaySamples: embedding.delaySamples,
    noiseRadius: radius * standardDeviation(series),
    jumpProbability: mean(jumpChances(neighbourhoods, radius)),
  };
  return Object.assign(generate, { details });
}
