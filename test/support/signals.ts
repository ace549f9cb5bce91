import { lastValueFrom, toArray } from "rxjs";
import { segment } from "../../operators/segment.js";
import { fromArrays } from "../../sources/from-arrays.js";
import { simulateEeg } from "../../sources/simulated/simulate-eeg.js";
import { linearBackground } from "../../src/signal/background.js";
import { randomStream } from "../../src/signal/random.js";

export const collect = (observable) => lastValueFrom(observable.pipe(toArray()));

export const series = (length, valueAt) => Float64Array.from({ length }, (_, i) => valueAt(i));

export const whiteNoise = (length, seed = 1) => series(length, randomStream(seed).normal);

/** Simulated linear Gaussian noise with an EEG-like spectrum and unit variance. */
export const eegNoise = (length, seed = 1, samplingRate = 256) =>
  series(length, linearBackground(randomStream(seed), samplingRate));

export const sine = (length, hertz, samplingRate = 256) =>
  series(length, (i) => Math.sin((2 * Math.PI * hertz * i) / samplingRate));

/** One channel's segments, at 256 Hz unless told. */
export const segmentsOf = (samples, options, samplingRate = 256) =>
  fromArrays([samples], { samplingRate }).pipe(segment(options));

export const asText = (...columns) =>
  `${Array.from(columns[0], (_, i) => columns.map((column) => column[i]).join(",")).join("\n")}\n`;

/** Simulated EEG at 256 Hz as a table with these labels, with a seizure-like rhythm for 40 s from `onsetSeconds`. */
export async function simulatedTable(labels, seconds, onsetSeconds = null) {
  const chunks = await collect(simulateEeg({ channels: labels.length, seconds, onsetSeconds, episodeSeconds: 40 }));
  const columns = labels.map((_, c) => chunks.flatMap(({ data }) => Array.from(data[c], (value) => value.toFixed(1))));
  return `# Sampling rate: 256 Hz\n${labels}\n${asText(...columns)}`;
}
