import * as z from "zod";
import type { AlarmSettings, BaselineSettings, DetectorSettings, Rule, RuleSet } from "../model/alarm-rules.js";
import { isObject } from "../model/plain-object.js";
import { COHERENCE } from "./coherence-settings.js";
import { detectorSchema } from "./detector-settings.js";

const MINUTE = 60;
const HOUR = 3600;
const MOST_WINDOWS = 10_000;

/** What a user's own rule leaves out. */
const RULE: Omit<Rule, "feature"> = {
  direction: "above",
  scale: "spread",
  threshold: 3,
  leastSpread: 0,
  significant: false,
  needed: 3,
  windows: 4,
  quorum: 1,
  // A quorum that grows with the channels keeps false alarms from growing with them.
  quorumShare: 0.05,
};

/** A z-score varies by 1 from chance alone, and the surrogate test caps how often linear noise passes. */
const DETERMINISM = { ...RULE, feature: "determinism", leastSpread: 1, significant: true };
const LINE_LENGTH: Rule = { ...RULE, feature: "lineLength", scale: "ratio", threshold: 3, needed: 2, windows: 2 };
const SUSTAINED = { needed: 12, windows: 24 };
const DRIFT = { ...RULE, ...SUSTAINED, direction: "either", threshold: 2 } as const;

const DETECTION: RuleSet = {
  enabled: true,
  baseline: { seconds: 5 * MINUTE, learnSeconds: 30, freezeSeconds: 5 * MINUTE, reference: null },
  refractorySeconds: 2 * MINUTE,
  rules: {
    lineLength: LINE_LENGTH,
    determinism: { ...DETERMINISM, threshold: 2.5, needed: 4, windows: 6 },
  },
};

const ANTICIPATION: RuleSet = {
  enabled: false,
  baseline: { seconds: HOUR, learnSeconds: 10 * MINUTE, freezeSeconds: HOUR, reference: null },
  // The horizon and the occurrence period: one warning runs out before the next is given.
  refractorySeconds: 40 * MINUTE,
  rules: {
    determinism: { ...DETERMINISM, ...SUSTAINED, threshold: 1.5 },
    coherence: { ...DRIFT, feature: COHERENCE, leastSpread: 0.01 },
  },
};

/** The linear rules beside which each rule set is scored. */
export const LINE_LENGTH_RULES = {
  detection: LINE_LENGTH,
  anticipation: { ...DRIFT, feature: "lineLength" },
} as const;

const count = z.int().min(1).max(MOST_WINDOWS);
const seconds = z.number().positive();

const ruleSchema = z
  .strictObject({
    feature: z.string().min(1),
    direction: z.enum(["above", "below", "either"]),
    scale: z.enum(["spread", "ratio"]),
    threshold: z.number().positive(),
    leastSpread: z.number().min(0),
    significant: z.boolean(),
    needed: count,
    windows: count,
    quorum: count,
    quorumShare: z.number().min(0).max(1),
  })
  .refine(({ needed, windows }) => needed <= windows, { path: ["needed"], error: "must be at most windows" })
  .refine(({ scale, threshold }) => scale !== "ratio" || threshold > 1, {
    path: ["threshold"],
    error: 'must be above 1 for a ratio; for a fall to a third, give 3 with the direction "below"',
  });

/** Lays what is given over the defaults. Anything but an object is left for the schema to judge. */
function over(defaults: object, given: unknown = {}): unknown {
  if (!isObject(given)) return given;
  return { ...defaults, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

export function baselineSchema(defaults = DETECTION.baseline): z.ZodType<BaselineSettings> {
  const reference = z
    .strictObject({ fromSeconds: z.number().min(0).default(0), toSeconds: seconds })
    .refine(({ fromSeconds, toSeconds }) => fromSeconds < toSeconds, {
      path: ["toSeconds"],
      error: "must be above fromSeconds",
    });
  return z.preprocess(
    (given) => over(defaults, given),
    z.strictObject({ seconds, learnSeconds: seconds, freezeSeconds: seconds, reference: reference.nullable() }),
  );
}

function ruleSetSchema(defaults: RuleSet): z.ZodType<RuleSet> {
  function completed(given: unknown = {}): unknown {
    if (!isObject(given)) return given;
    const names = Object.keys({ ...defaults.rules, ...given });
    const base = (name: string): object => ({ ...RULE, feature: name, ...defaults.rules[name] });
    return Object.fromEntries(names.map((name) => [name, over(base(name), given[name])]));
  }
  return z
    .strictObject({
      enabled: z.boolean().default(defaults.enabled),
      baseline: baselineSchema(defaults.baseline).prefault({}),
      refractorySeconds: z.number().min(0).default(defaults.refractorySeconds),
      rules: z.preprocess(completed, z.record(z.string(), ruleSchema.nullable())).prefault({}),
      detector: detectorSchema.nullish(),
    })
    .prefault({});
}

/** Changes to the default rule sets. Rules are merged by name; a new one watches the feature of its name. */
export type AlarmOptions = {
  readonly [Kind in keyof AlarmSettings]?: Partial<Pick<RuleSet, "enabled" | "refractorySeconds">> & {
    readonly baseline?: Partial<BaselineSettings>;
    readonly rules?: Readonly<Record<string, Partial<Rule> | null>>;
    readonly detector?: Partial<DetectorSettings> | null;
  };
};

export const alarmsSchema = z.strictObject({
  detection: ruleSetSchema(DETECTION),
  anticipation: ruleSetSchema(ANTICIPATION),
}) as z.ZodType<AlarmSettings, AlarmOptions>;
