import type { Observable } from "rxjs";
import { segment } from "../../../operators/segment.js";
import { pull } from "../../../sources/pull.js";
import { type Chunk, chunkAt } from "../../../src/model/chunk.js";
import { InputError } from "../../../src/model/errors.js";
import { type Segment, windowOf } from "../../../src/model/segment.js";
import { type Profile, windowOptionsOf } from "../../../src/profiles/profile.js";
import { matchedNoise, type SpectrumEstimate, spectrumEstimate } from "../../../src/signal/matched-noise.js";
import { hashOf, randomStream } from "../../../src/signal/random.js";
import { planWindows } from "../../../src/signal/windows/plan.js";
import { warn } from "../common/messages.js";

/** What is taken from one channel of a recording to simulate noise like it. */
export interface NoiseModel {
  readonly channel: string;
  readonly samplingRate: number;
  readonly spectrum: SpectrumEstimate;
  resolution: number;
  /** Those of the recording on which the spectrum rests. */
  windows: number;
}

/** Each channel's spectrum and resolution, over the windows that the profile would measure. Memory does not grow with time. */
export async function fitNoiseModels(name: string, chunks: Observable<Chunk>, profile: Profile): Promise<NoiseModel[]> {
  const models = new Map<string, NoiseModel>();
  const faults = new Map<string, string | undefined>();

  function take(window: Segment): void {
    const { channel, samplingRate, resolution, length, status, reason } = window;
    if (status !== "ok") return void faults.set(channel, reason);
    const model = models.get(channel) ?? {
      channel,
      samplingRate,
      resolution,
      windows: 0,
      spectrum: spectrumEstimate(length),
    };
    models.set(channel, model);
    model.spectrum.add(windowOf(window));
    model.resolution = Math.min(model.resolution, resolution);
    model.windows++;
  }

  await chunks.pipe(segment(windowOptionsOf(profile))).forEach(take);
  const unusable = [...faults].filter(([channel]) => !models.has(channel));
  if (models.size === 0) {
    throw new InputError(
      `${name} has no window to take a spectrum from: ${unusable[0]?.[1] ?? "it is empty"}. Choose another recording or --window.`,
    );
  }
  for (const [channel, reason] of unusable)
    warn(`${name}: ${channel} has no usable window (${reason}), and is left out.`);
  return [...models.values()];
}

/** One unbroken simulated recording, just long enough for so many windows of a profile whose windows do not overlap. */
export function simulateNoise(model: NoiseModel, windows: number, profile: Profile): Observable<Chunk> {
  const { channel: label, samplingRate, resolution } = model;
  const plan = planWindows(windowOptionsOf(profile), samplingRate);
  if ("reason" in plan) throw new InputError(`${label}: ${plan.reason}.`);
  const samples = windows * plan.length + Math.min(plan.slack, plan.length - 1);
  const stream = { source: "simulated noise", channels: [{ label, samplingRate, resolution }] };
  const power = model.spectrum.power();
  return pull(function* () {
    let index = 0;
    for (const block of matchedNoise(power, resolution, randomStream(profile.seed, ...hashOf(power)))) {
      yield chunkAt(stream, index, [block.subarray(0, samples - index)]);
      index += block.length;
      if (index >= samples) return;
    }
  });
}
