import { filter, identity, type MonoTypeOperatorFunction, type OperatorFunction, pipe, tap } from "rxjs";
import type { Alarm, SeizureEvent } from "../src/model/alarm.js";
import type { Chunk } from "../src/model/chunk.js";
import type { Ensemble } from "../src/model/ensemble.js";
import type { Memory } from "../src/model/memory.js";
import type { Reading } from "../src/model/reading.js";
import type { Segment } from "../src/model/segment.js";
import { defaultWarn, warnOfUnknown } from "../src/model/warning.js";
import { coherenceOf } from "../src/profiles/coherence-settings.js";
import { testedInFull, watchedFeatures } from "../src/profiles/early-stopping.js";
import { allMeasuresOf, familyOf, levelledMethodOf, pairMethodOf } from "../src/profiles/parts.js";
import { decimationOf, type Profile, windowOptionsOf } from "../src/profiles/profile.js";
import { resolveProfile } from "../src/profiles/resolve.js";
import { bandPass } from "./band-pass.js";
import { correctForChannels } from "./correct-for-channels.js";
import { decimate } from "./decimate.js";
import { detectDepartures } from "./detect-departures.js";
import { fanOutSurrogates } from "./fan-out-surrogates.js";
import { gateStationarity } from "./gate-stationarity.js";
import { gaussianize } from "./gaussianize.js";
import { level } from "./level.js";
import { pairChannels } from "./pair-channels.js";
import { phaseCoherence } from "./phase-coherence.js";
import { raiseAlarms } from "./raise-alarms.js";
import { CHEAP_MEASURES, type ReduceOptions, reduceMeasures } from "./reduce-measures.js";
import { removeHum } from "./remove-hum.js";
import { rollingIndicators } from "./rolling-indicators.js";
import { segment } from "./segment.js";
import { trimEndpoints } from "./trim-endpoints.js";

export interface AnalyzeOptions extends ReduceOptions {
  /** Sees every window just before it is measured. */
  readonly onEnsemble?: (ensemble: Ensemble) => void;
  /** Carries indicators, baselines and refractory times over a restart. */
  readonly memory?: Memory;
}

interface EventOptions {
  /** Whether each detection alarm is followed by a seizure event, once the seizure is over. Default false. */
  readonly events?: boolean;
}

const OPTIONS = [
  "events",
  "executor",
  "tuned",
  "queueWindows",
  "stopEarly",
  "keep",
  "onEnsemble",
  "onWarning",
  "memory",
];
const PROFILE_ADVICE =
  'A profile\'s parameters are changed as in analyze(resolveProfile("monitor", { window: "4s" })).';

/** With fewer surrogates no p is small enough to survive a correction for many channels. */
const LEAST_SURROGATES_FOR_Q = 199;

function reduceOptionsOf(profile: Profile, options: AnalyzeOptions): ReduceOptions {
  const { executor, tuned, queueWindows, onWarning, stopEarly = profile.surrogates.stopEarly } = options;
  const except = [...testedInFull(profile), ...(typeof stopEarly === "object" ? stopEarly.except : [])];
  const keep = options.keep ?? [...CHEAP_MEASURES, ...watchedFeatures(profile).map(familyOf)];
  return { executor, tuned, queueWindows, onWarning, keep, stopEarly: stopEarly && !profile.departures && { except } };
}

function prepareSegments(
  profile: Profile,
  { tuned = true, onWarning }: AnalyzeOptions,
): MonoTypeOperatorFunction<Segment> {
  const toHz = decimationOf(profile);
  const coherence = coherenceOf(profile);
  const aboveKurtosis = (!profile.gaussianize && profile.gaussianizeAboveKurtosis) || undefined;
  return pipe(
    profile.mainsHz.length > 0 ? removeHum({ mainsHz: profile.mainsHz }) : identity,
    profile.gaussianize || aboveKurtosis ? gaussianize({ aboveKurtosis }) : identity,
    profile.filter ? bandPass(profile.filter) : identity,
    toHz ? decimate({ toHz }) : identity,
    coherence ? phaseCoherence(coherence) : identity,
    profile.pairs ? pairChannels({ pairs: profile.pairs, onWarning }) : identity,
    profile.level ? level({ ...profile.level, tuned }) : identity,
    profile.trim === "off" ? identity : trimEndpoints({ rule: profile.trim }),
  );
}

/** From samples to one reading a window, in order. Windows for which `skip` holds are left out. */
export function measureWindows(
  profile: Profile,
  options: AnalyzeOptions & { readonly skip?: (ensemble: Ensemble) => boolean },
): OperatorFunction<Chunk, Reading> {
  const { skip, onEnsemble, onWarning } = options;
  return pipe(
    segment({ ...windowOptionsOf(profile), onWarning }),
    prepareSegments(profile, options),
    fanOutSurrogates({
      method: levelledMethodOf(profile),
      pairMethod: pairMethodOf(profile),
      count: profile.surrogates.count,
      seed: profile.seed,
    }),
    gateStationarity<Ensemble>(profile.gate),
    skip ? filter((ensemble) => !skip(ensemble)) : identity,
    tap(onEnsemble),
    reduceMeasures(allMeasuresOf(profile), reduceOptionsOf(profile, options)),
  );
}

/** All that follows from the readings alone, so that saved ones give what live ones gave. */
export function followReadings(
  profile: Profile,
  { memory, events }: AnalyzeOptions & EventOptions,
): OperatorFunction<Reading, Reading | Alarm | SeizureEvent> {
  type Output = Reading | Alarm | SeizureEvent;
  const alarms: OperatorFunction<Reading, Output> = profile.alarms
    ? raiseAlarms(profile.alarms, { memory, events })
    : identity;
  const departures: OperatorFunction<Output, Output> = profile.departures
    ? detectDepartures<Output>(profile.departures, { memory })
    : identity;
  return pipe(
    // A profile's names have been checked, and it need not measure all that could feed an indicator.
    rollingIndicators({ ...profile.indicators, memory, onWarning: () => {} }),
    profile.surrogates.count >= LEAST_SURROGATES_FOR_Q ? correctForChannels({ memory }) : identity,
    alarms,
    departures,
  );
}

/** The whole pipeline of a profile, given by name or as `resolveProfile` returns it. */
export function analyze(
  given: string | Profile | undefined,
  options: AnalyzeOptions & { readonly events: boolean | undefined },
): OperatorFunction<Chunk, Reading | Alarm | SeizureEvent>;
export function analyze(given?: string | Profile, options?: AnalyzeOptions): OperatorFunction<Chunk, Reading | Alarm>;
export function analyze(
  given: string | Profile = "monitor",
  options: AnalyzeOptions & EventOptions = {},
): OperatorFunction<Chunk, Reading | Alarm | SeizureEvent> {
  const profile = resolveProfile(given);
  warnOfUnknown("analyze", options, OPTIONS, options.onWarning ?? defaultWarn, PROFILE_ADVICE);
  return pipe(measureWindows(profile, { ...options, skip: undefined }), followReadings(profile, options));
}
