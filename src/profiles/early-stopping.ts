import { ALARM_KINDS } from "../model/alarm.js";
import { featuresOf } from "../model/alarm-rules.js";
import { belongsTo } from "../model/measure.js";
import { INDICATORS } from "../model/reading.js";
import { isModuleReference } from "../model/recipe.js";
import { measuresOf } from "./parts.js";
import type { Profile } from "./profile.js";

/** The features that the profile's alarms watch. */
export function watchedFeatures({ alarms }: Profile): string[] {
  const sets = ALARM_KINDS.flatMap((kind) => (alarms?.[kind].enabled ? [alarms[kind]] : []));
  return [...new Set(sets.flatMap(featuresOf))];
}

/** The measures that take every surrogate even when others stop early: those that share an indicator with another. */
export function testedInFull(profile: Profile): string[] {
  const measures = measuresOf(profile);
  const names = measures.flatMap((measure) =>
    isModuleReference(measure) || measure.tail === "none"
      ? []
      : (measure.parts?.map((part) => `${measure.name}.${part}`) ?? measure.name),
  );
  return INDICATORS.flatMap((indicator) => {
    const feeds = profile.indicators[indicator];
    const known = names.filter((name) => belongsTo(name, feeds));
    // What a user's module measures, and in how many parts, is not known here.
    const unknown =
      measures.some(isModuleReference) && feeds.some((feed) => !known.some((name) => belongsTo(name, [feed])));
    return known.length > 1 || unknown ? feeds : [];
  });
}

/** What stopping early does to a profile's alarms, which a user should know. */
export function stoppingCautions(profile: Profile): string[] {
  if (!profile.surrogates.stopEarly || profile.surrogates.count === 0) return [];
  if (profile.departures) return ["Departures need every surrogate of every window, so no test stops early."];
  const full = testedInFull(profile);
  const stopped = watchedFeatures(profile).filter((feature) => {
    const indicator = INDICATORS.find((name) => name === feature);
    if (indicator) return !profile.indicators[indicator].some((feed) => full.includes(feed));
    return feature.endsWith(".z") && !belongsTo(feature, full);
  });
  if (stopped.length === 0) return [];
  return [
    `Alarms on ${stopped.join(" and ")} compare z with a baseline, and the z of a test that stopped early is rougher. They need a full run to be exact; other alarms are not affected.`,
  ];
}
