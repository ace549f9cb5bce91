import { inlineExecutor } from "../../../src/executors/inline.js";
import { reviveMeasure, reviveMethod, revivePairMethod } from "../../../src/executors/revive.js";
import { workerPool } from "../../../src/executors/threads.js";
import type { Executor } from "../../../src/model/job.js";
import { isModuleReference, recipeOf } from "../../../src/model/recipe.js";
import type { Warn } from "../../../src/model/warning.js";
import { PROFILES } from "../../../src/profiles/catalogue.js";
import { cautionsOf, detectorCautions } from "../../../src/profiles/cautions.js";
import { stoppingCautions } from "../../../src/profiles/early-stopping.js";
import { USUAL_PAIR_MEASURES } from "../../../src/profiles/pair-settings.js";
import { isPairMeasureName, measuresOf, methodOf, pairMethodOf } from "../../../src/profiles/parts.js";
import type { Profile } from "../../../src/profiles/profile.js";
import { type ProfileOverrides, resolveProfile } from "../../../src/profiles/resolve.js";
import type { AnalysisFlags } from "./analysis-options.js";
import { nameOrModuleUrl, readConfig } from "./config-file.js";
import { warn } from "./messages.js";

/** What the analysis options come to. Pass `options` to `analyze`, and close its executor at the end. */
export interface Analysis {
  readonly profile: Profile;
  /** Whether a flag or the config file chose the profile. */
  readonly profileNamed?: boolean;
  readonly options: { readonly executor: Executor; readonly tuned: boolean; readonly onWarning?: Warn };
}

function overridesOf(flags: AnalysisFlags): ProfileOverrides {
  const located = (name: string): string => nameOrModuleUrl(name, ".");
  return {
    name: flags.profile,
    window: flags.window,
    hop: flags.hop,
    measures: flags.measures?.map(located),
    surrogates: { count: flags.surrogates, stopEarly: flags.stopEarly, method: flags.method && located(flags.method) },
    pairs: flags.pairs,
    seed: flags.seed,
    filter: flags.filter ? undefined : null,
    mainsHz: flags.filter ? undefined : [],
    trim: flags.trim ? undefined : "off",
    gaussianize: flags.gaussianize,
    gate: { mode: flags.gate },
    alarms: flags.anticipate ? { anticipation: { enabled: true } } : undefined,
  };
}

/**
 * A module that cannot be loaded is wrong usage, and should be said before any work is done. Once loaded, a measure
 * shows whether it is one of pairs, and so whether pairs or their usual measures must be added.
 */
async function withModulesChecked(profile: Profile): Promise<Profile> {
  const recipes = (parts: readonly object[]) => parts.filter(isModuleReference).flatMap((part) => recipeOf(part) ?? []);
  const [own] = await Promise.all([
    Promise.all(recipes(measuresOf(profile)).map(reviveMeasure)),
    ...recipes([methodOf(profile)]).map(reviveMethod),
    ...recipes([pairMethodOf(profile)]).map(revivePairMethod),
  ]);
  if (own.some((measure) => "ofPair" in measure))
    return resolveProfile(profile, { pairs: profile.pairs ?? "neighbours" });
  if (!profile.pairs || profile.measures.some(isPairMeasureName)) return profile;
  return resolveProfile(profile, { measures: [...profile.measures, ...USUAL_PAIR_MEASURES] });
}

/** A hop of fewer samples than this was probably meant in seconds. */
const LEAST_LIKELY_HOP = 8;

function hopCautions({ hop }: Profile): string[] {
  if (typeof hop !== "number" || hop >= LEAST_LIKELY_HOP) return [];
  return [
    `A hop of ${hop} means ${hop === 1 ? "one sample" : `${hop} samples`}, which makes very many windows. For seconds, write --hop ${hop}s.`,
  ];
}

async function executorFor({ workers, redis }: AnalysisFlags, live: boolean): Promise<Executor> {
  if (redis === undefined) return workers === 0 ? inlineExecutor() : workerPool({ workers });
  const { redisExecutor } = await import("../../../src/executors/redis/executor.js");
  return redisExecutor({ url: redis, patienceSeconds: live ? Infinity : undefined, onWarning: warn });
}

interface Purpose {
  readonly live?: boolean;
  /** The profile to take when none is named. */
  readonly usual?: string;
  /** False for a command that raises no alarms, and so needs no warnings about them. */
  readonly alarms?: boolean;
}

/** Applies the config file to the profile, and the flags to both; warns once about p-values that cannot be trusted. */
export async function prepareAnalysis(
  flags: AnalysisFlags,
  { live = false, usual, alarms = true }: Purpose = {},
): Promise<Analysis> {
  const config = flags.config === undefined ? {} : await readConfig(flags.config);
  const base = flags.profile ?? PROFILES.find(({ name }) => name === config.name)?.name ?? usual;
  const profile = await withModulesChecked(resolveProfile(base, config, overridesOf(flags)));
  const cautions = alarms ? [cautionsOf, detectorCautions, stoppingCautions, hopCautions] : [cautionsOf, hopCautions];
  for (const caution of cautions.flatMap((of) => of(profile))) warn(caution);
  const options = { executor: await executorFor(flags, live), tuned: !flags.plain, onWarning: warn };
  return { profile, profileNamed: base !== undefined, options };
}
