import { identity, type MonoTypeOperatorFunction, of } from "rxjs";
import type { AnalyzeOptions } from "../../operators/analyze.js";
import { type Chunk, emptyChunk, type StreamInfo } from "../../src/model/chunk.js";
import { InputError, UsageError } from "../../src/model/errors.js";
import { decimationOf, type Profile, windowOptionsOf } from "../../src/profiles/profile.js";
import { LIVE_LIMITS } from "../../src/protocol/limits.js";
import type { Hello } from "../../src/protocol/messages.js";
import { decimationFactor } from "../../src/signal/lengths.js";
import { planWindows, type WindowPlan } from "../../src/signal/windows/plan.js";
import { misfitOf } from "../../src/signal/windows/stream-cutter.js";
import type { Budget } from "./budget.js";
import type { Log } from "./log.js";
import type { StreamFigures } from "./metrics.js";
import { type OpenStream, openStream, type Surroundings } from "./open-stream.js";
import type { Checkpoint } from "./state/checkpoint.js";
import { claim } from "./state/keeper.js";
import { type StreamTally, streamTally } from "./stream-tally.js";

/** The metrics of this many ended streams are kept, so that their last counts can still be scraped. */
const ENDED_STREAMS = 64;
/** A stream's state is saved at most once a second, and that of all streams together at most 20 times. */
const [CHECKPOINT_MS, CHECKPOINT_MS_A_STREAM] = [1000, 50];

export interface StreamsOptions {
  readonly analysis: { readonly profile: Profile; readonly options?: Omit<AnalyzeOptions, "onEnsemble"> };
  /** Picks and re-references channels. A stream on which it fails is refused. Recordings hold every channel. */
  montage?(onWarning: (message: string) => void): MonoTypeOperatorFunction<Chunk>;
  /** Sees each stream that is taken, with the channels that are analysed. */
  onStream?(stream: StreamInfo): void;
}

export interface Streams {
  readonly count: number;
  /** Throws if the stream cannot be analysed. `saved` is the checkpoint from which it goes on. */
  open(stream: StreamInfo, hello?: Hello): OpenStream & { readonly saved?: Checkpoint };
  figures(): Map<string, StreamFigures>;
  /** Resolves once the streams that are open now have closed. */
  allClosed(): Promise<unknown>;
}

/** Throws if no stream at any allowed rate could be cut into the profile's windows. */
export function checkWindows(profile: Profile, rate?: number): void {
  const { minSamplingRate, maxSamplingRate } = LIVE_LIMITS;
  const steps = Array.from(
    { length: 101 },
    (_, n) => minSamplingRate * (maxSamplingRate / minSamplingRate) ** (n / 100),
  );
  const plans = (rate ? [rate] : [256, ...steps]).map((each) => planWindows(windowOptionsOf(profile), each));
  if (plans.every((plan) => "reason" in plan))
    throw new UsageError(`No stream could be analysed with these options: ${plans[0].reason}.`);
}

export function createStreams(options: StreamsOptions, around: Surroundings, budget: Budget, log: Log): Streams {
  const { profile } = options.analysis;
  const tallies = new Map<string, StreamTally>();
  const closings = new Map<string, Promise<void>>();
  const montageWith = options.montage ?? ((): MonoTypeOperatorFunction<Chunk> => identity);

  /** Fails as the pipeline would, but before the sender is told to begin. */
  function tryOut(
    stream: StreamInfo,
    onWarning: (message: string) => void,
  ): { analysed: StreamInfo; plan: WindowPlan } {
    const { source, channels } = stream;
    if (closings.has(source)) throw new InputError(`There is a stream ${source} already. Give this one another name.`);
    const trial: { analysed: StreamInfo; error?: unknown } = { analysed: stream };
    of(emptyChunk(stream, new Array(channels.length).fill(0)))
      .pipe(montageWith(onWarning))
      .subscribe({
        next: (chunk) => Object.assign(trial, { analysed: chunk.stream }),
        error: (error) => Object.assign(trial, { error }),
      });
    if (trial.error) throw trial.error;
    const windows = windowOptionsOf(profile);
    const misfit = misfitOf(trial.analysed, windows);
    if (misfit) throw new InputError(misfit);
    const plan = planWindows(windows, channels[0].samplingRate);
    return { analysed: trial.analysed, plan: "hop" in plan ? plan : { length: 1, hop: 1, slack: 0 } };
  }

  function forgetOldest(): void {
    const ended = [...tallies.keys()].filter((name) => !closings.has(name));
    for (const name of ended.slice(0, -ENDED_STREAMS)) tallies.delete(name);
  }

  function open(stream: StreamInfo, hello?: Hello): ReturnType<Streams["open"]> {
    const { source, channels } = stream;
    const [{ samplingRate }] = channels;
    const streamLog = log.child({ stream: source });
    const { analysed, plan } = tryOut(stream, (message) => streamLog.warn(message));
    const toHz = decimationOf(profile);
    const { queueWindows, release } = budget.reserve(analysed, plan, toHz ? decimationFactor(samplingRate, toHz) : 1);
    try {
      const saved = around.state && hello && claim(around.state, hello);
      const tally = streamTally(stream, streamLog);
      const checkpointMs = (): number => Math.max(CHECKPOINT_MS, CHECKPOINT_MS_A_STREAM * closings.size);
      const analysis = { profile, options: { queueWindows, ...options.analysis.options } };
      const montage = montageWith(() => {});
      const opened = openStream(
        { stream, hello, saved, ...analysis, plan, montage, tally, log: streamLog, checkpointMs },
        around,
      );
      const closed = opened.closed.then(() => {
        release();
        closings.delete(source);
        tally.onEnd();
        around.dashboard.onStreamEnd(source);
        forgetOldest();
      });
      closings.set(source, closed);
      tallies.delete(source);
      tallies.set(source, tally);
      if (saved) streamLog.info({ seconds: saved.origin / samplingRate }, "stream restored from the state");
      else streamLog.info({ channels: channels.length, samplingRate }, "stream began");
      options.onStream?.(analysed);
      return { ...opened, closed, saved };
    } catch (error) {
      release();
      throw error;
    }
  }

  return {
    get count() {
      return closings.size;
    },
    open,
    figures: () => new Map([...tallies].map(([name, tally]) => [name, tally.figures()])),
    allClosed: () => Promise.all(closings.values()),
  };
}
