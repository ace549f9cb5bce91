// How the direction of a reconstructed trajectory changes from step to step (Jeong et al. 2002).
import { type Embedding, vectorCount } from "../signal/embedding.js";

/** ΔR: the change of the cosine between successive tangent vectors. NaN where a tangent has length zero. */
export function angleChanges(series: Float64Array, embedding: Embedding): Float64Array {
  const { dimension, delaySamples } = embedding;
  const changes = new Float64Array(Math.max(0, vectorCount(series.length, embedding) - 3));
  let previous = 0;
  for (let i = 0; changes.length > 0 && i <= changes.length; i++) {
    let product = 0;
    let firstSquare = 0;
    let secondSquare = 0;
    for (let at = i; at < i + dimension * delaySamples; at += delaySamples) {
      const first = series[at + 1] - series[at];
      const second = series[at + 2] - series[at + 1];
      product += first * second;
      firstSquare += first * first;
      secondSquare += second * second;
    }
    const cosine = product / (Math.sqrt(firstSquare) * Math.sqrt(secondSquare));
    if (i > 0) changes[i - 1] = cosine - previous;
    previous = cosine;
  }
  return changes;
}

/** The second-order difference plot: each change against the one before it. */
export function differencePlot(changes: Float64Array): { x: number[]; y: number[] } {
  const plot = { x: [] as number[], y: [] as number[] };
  for (let i = 1; i < changes.length; i++) {
    if (!Number.isFinite(changes[i - 1] + changes[i])) continue;
    plot.x.push(changes[i - 1]);
    plot.y.push(changes[i]);
  }
  return plot;
}

/** The mean distance of the difference plot's points from its origin; NaN if it has none. */
export function centralTendency(changes: Float64Array): number {
  const { x, y } = differencePlot(changes);
  return x.reduce((total, across, i) => total + Math.sqrt(across * across + y[i] * y[i]), 0) / x.length;
}

const ENTROPY_BINS = 128;

/** In bits, of the histogram of the changes on [−2, 2]; NaN if there are none. */
export function changeEntropy(changes: Float64Array): number {
  const counts = new Float64Array(ENTROPY_BINS);
  let total = 0;
  for (const change of changes) {
    if (!Number.isFinite(change)) continue;
    counts[Math.max(0, Math.min(ENTROPY_BINS - 1, Math.floor((change * ENTROPY_BINS) / 4) + ENTROPY_BINS / 2))]++;
    total++;
  }
  if (total === 0) return Number.NaN;
  return counts.reduce((bits, count) => (count > 0 ? bits - (count / total) * Math.log2(count / total) : bits), 0);
}
