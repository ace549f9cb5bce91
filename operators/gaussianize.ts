import normalQuantile from "@stdlib/stats-base-dists-normal-quantile";
import type { MonoTypeOperatorFunction } from "rxjs";
import type { Segment } from "../src/model/segment.js";
import { midRanks } from "../src/signal/ranks.js";
import { mapMeasurable } from "./map-measurable.js";

/**
 * Replaces each sample by the standard normal value of the same rank, which undoes any monotonic distortion.
 * Put it before `bandPass`: once a distorted signal is filtered, no function of single samples restores it.
 */
export function gaussianize(): MonoTypeOperatorFunction<Segment> {
  return mapMeasurable(
    ({ samples }) => ({
      samples: midRanks(samples).map((rank) => normalQuantile((rank - 0.5) / samples.length, 0, 1)),
      resolution: 0,
    }),
    "gaussianize",
  );
}
