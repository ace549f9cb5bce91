import { ALARM_KINDS, type AlarmKind } from "../../../src/model/alarm.js";
import { type AlarmSettings, type Rule, type RuleSet, rulesOf } from "../../../src/model/alarm-rules.js";
import { UsageError } from "../../../src/model/errors.js";
import type { Variant } from "../../../src/monitoring/scoring/scorecard.js";
import { LINE_LENGTH_RULES } from "../../../src/profiles/alarm-settings.js";

/** Rules to run over saved readings. */
export interface Candidate extends Variant {
  readonly kind: AlarmKind;
  readonly set: RuleSet;
}

function scaled({ name, ...rule }: Rule & { readonly name: string }, factor: number): [string, Rule] {
  const threshold = Number((rule.threshold * factor).toPrecision(12));
  if (rule.scale !== "ratio" || threshold > 1) return [name, { ...rule, threshold }];
  throw new UsageError(
    `--sweep: ${factor} turns the ${name} threshold of ${rule.threshold} times the baseline into ${threshold}, and a ratio must be above 1. Give larger factors.`,
  );
}

interface Group {
  readonly rules: string;
  readonly members: ReturnType<typeof rulesOf>;
  readonly swept: boolean;
  readonly detector?: RuleSet["detector"];
}

function candidatesFor(kind: AlarmKind, set: RuleSet, factors: readonly number[]): Candidate[] {
  const all = rulesOf(set);
  const isLinear = ({ feature }: Rule): boolean => feature === "lineLength";
  const linear = all.some(isLinear) ? all.filter(isLinear) : [{ ...LINE_LENGTH_RULES[kind], name: "lineLength" }];
  const groups: Group[] = [
    { rules: "all rules", members: all, swept: true, detector: set.detector },
    ...all
      .filter((rule) => !isLinear(rule))
      .map((rule) => ({ rules: `${rule.name} only`, members: [rule], swept: false })),
    { rules: "line length only", members: linear, swept: true },
  ];
  function candidate({ rules, members, detector }: Group, factor?: number): Candidate {
    const entries = members.map((rule) => scaled(rule, factor ?? 1));
    const own = detector && { ...detector, threshold: Number((detector.threshold * (factor ?? 1)).toPrecision(12)) };
    const thresholds = {
      ...(own && { detector: own.threshold }),
      ...Object.fromEntries(entries.map(([name, { threshold }]) => [name, threshold])),
    };
    return {
      kind,
      rules,
      factor,
      thresholds,
      set: { ...set, enabled: true, rules: Object.fromEntries(entries), detector: own },
    };
  }
  const sweeps = groups
    .filter(({ swept }) => swept)
    .flatMap((group) => factors.map((factor) => candidate(group, factor)));
  return [...groups.map((group) => candidate(group)), ...sweeps];
}

/** For each kind: the whole rule set first, then each rule alone, the line-length rule, and the sweeps. */
export function candidatesOf(settings: AlarmSettings, factors: readonly number[]): Candidate[] {
  return ALARM_KINDS.flatMap((kind) => candidatesFor(kind, settings[kind], factors));
}
