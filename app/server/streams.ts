import { finalize, identity, type MonoTypeOperatorFunction, type OperatorFunction, pipe, Subject, tap } from "rxjs";
import { type AnalyzeOptions, analyze } from "../../operators/analyze.js";
import { selectChannels } from "../../operators/select-channels.js";
import type { Alarm } from "../../src/model/alarm.js";
import { pickChannels } from "../../src/model/channel-names.js";
import type { Chunk, StreamInfo } from "../../src/model/chunk.js";
import type { Ensemble } from "../../src/model/ensemble.js";
import { InputError, messageOf } from "../../src/model/errors.js";
import type { Reading } from "../../src/model/reading.js";
import { type Profile, windowOptionsOf } from "../../src/profiles/profile.js";
import { headerOf } from "../../src/protocol/stream-header.js";
import { planWindows } from "../../src/signal/windows/plan.js";
import { misfitOf } from "../../src/signal/windows/stream-cutter.js";
import type { Log } from "./log.js";
import type { StreamFigures } from "./metrics.js";
import { createRecorder, type Recorder } from "./recorder.js";
import { type StreamTally, streamTally } from "./stream-tally.js";

/** The metrics of this many ended streams are kept, so that their last counts can still be scraped. */
const ENDED_STREAMS = 64;

export interface StreamsOptions {
  readonly analysis: { readonly profile: Profile; readonly options?: Omit<AnalyzeOptions, "onEnsemble"> };
  /** The channels to analyse. A stream that lacks one is refused. Recordings hold every channel. */
  readonly channels?: readonly string[];
  /** The folder for recordings. */
  readonly record?: string;
}

/** Sees what happens to every stream. */
export interface StreamObserver {
  onChunk(chunk: Chunk): void;
  onEnsemble(ensemble: Ensemble): void;
  onEvent(event: Reading | Alarm): void;
  onStreamEnd(name: string): void;
}

/** The server's work on one stream. */
export interface OpenStream {
  readonly hopSamples: number;
  readonly store?: Recorder;
  /** To be subscribed to once. The stream is over when that subscription is. */
  readonly pipeline: OperatorFunction<Chunk, Reading | Alarm>;
  /** Resolves once the stream is over and its recording is closed. */
  readonly closed: Promise<void>;
  onArrival(chunk: Chunk): void;
  onSender(connected: boolean): void;
}

export interface Streams {
  readonly count: number;
  /** Throws if the stream cannot be analysed. */
  open(stream: StreamInfo): OpenStream;
  figures(): Map<string, StreamFigures>;
  /** Resolves once the streams that are open now have closed. */
  allClosed(): Promise<unknown>;
}

export function createStreams(
  { analysis, channels, record }: StreamsOptions,
  observer: StreamObserver,
  log: Log,
): Streams {
  const selection: MonoTypeOperatorFunction<Chunk> = channels ? selectChannels({ labels: channels }) : identity;
  const tallies = new Map<string, StreamTally>();
  const closings = new Map<string, Promise<void>>();

  /** Fails as the pipeline would, but before the sender is told to begin. */
  function hopOf({ source, channels: present }: StreamInfo): number {
    if (closings.has(source)) throw new InputError(`There is a stream ${source} already. Give this one another name.`);
    if (channels)
      pickChannels(
        source,
        present.map(({ label }) => label),
        channels,
      );
    const windows = windowOptionsOf(analysis.profile);
    const misfit = misfitOf({ source, channels: present }, windows);
    if (misfit) throw new InputError(misfit);
    const plan = planWindows(windows, present[0].samplingRate);
    return "hop" in plan ? plan.hop : 1;
  }

  function forgetOldest(): void {
    const ended = [...tallies.keys()].filter((name) => !closings.has(name));
    for (const name of ended.slice(0, -ENDED_STREAMS)) tallies.delete(name);
  }

  function open(stream: StreamInfo): OpenStream {
    const { source } = stream;
    const hopSamples = hopOf(stream);
    const streamLog = log.child({ stream: source });
    const tally = streamTally(stream, streamLog);
    const onOpen = (path: string): void => streamLog.info({ path }, "recording");
    const store =
      record === undefined
        ? undefined
        : createRecorder(headerOf(stream), { folder: record, onOpen, onFault: tally.onRecordingFault });
    const arrivals = new Subject<Chunk>();
    // A channel that is missing was refused above, so this cannot fail.
    arrivals.pipe(selection).subscribe(observer.onChunk);

    let onOver = (): void => {};
    const closed = new Promise<void>((resolve) => {
      onOver = resolve;
    }).then(async () => {
      await store?.close();
      closings.delete(source);
      tally.onEnd();
      observer.onStreamEnd(source);
      forgetOldest();
    });
    closings.set(source, closed);
    tallies.delete(source);
    tallies.set(source, tally);
    streamLog.info({ channels: stream.channels.length, samplingRate: stream.channels[0].samplingRate }, "stream began");

    function onEnsemble(ensemble: Ensemble): void {
      tally.onWindow(ensemble.segment);
      observer.onEnsemble(ensemble);
    }

    return {
      hopSamples,
      store,
      closed,
      pipeline: pipe(
        selection,
        analyze(analysis.profile, { ...analysis.options, onEnsemble }),
        tap({ next: tally.onEvent, error: (error) => streamLog.error(`the analysis failed: ${messageOf(error)}`) }),
        tap(observer.onEvent),
        finalize(onOver),
      ),
      onArrival(chunk) {
        store?.append({ index: chunk.index[0], data: chunk.data });
        tally.onArrival(chunk);
        arrivals.next(chunk);
      },
      onSender: tally.onSender,
    };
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
