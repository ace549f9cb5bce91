import type { BaselineSettings, Rule } from "../../model/alarm-rules.js";
import { SIGNIFICANCE } from "../../model/limits.js";
import { createBaseline, type Level, spreadsFrom } from "./baseline.js";
import type { Feature } from "./features.js";
import { type Step, TIME_TOLERANCE } from "./steps.js";

/** One rule on one channel. */
export interface RuleWatch {
  /** Undefined until the feature has been measured. */
  state(): "learning" | "ready" | undefined;
  /** Weighs a measured window against the baseline. */
  judge(feature: Feature, step: Step): void;
  /** Then lets the baseline learn that window, unless it was over the threshold or the channel is in alarm. */
  learn(feature: Feature, step: Step, inAlarm: boolean): void;
  /** Whether it has judged a window within the rule's own span before `time`. Others have no say in a quorum. */
  votesAt(time: number): boolean;
  firesAt(time: number): boolean;
}

interface Verdict {
  readonly over: boolean;
  /** 1 for a window that overlaps no earlier one. */
  readonly weight: number;
  readonly time: number;
}

function isOver(rule: Rule, { value, p = 1 }: Feature, level: Level): boolean {
  if (rule.significant && p > SIGNIFICANCE) return false;
  const byRatio = rule.scale === "ratio";
  const deviation = byRatio ? Math.log(value / level.median) : spreadsFrom(level, value, rule.leastSpread);
  const towards = { above: deviation, below: -deviation, either: Math.abs(deviation) }[rule.direction];
  return towards > (byRatio ? Math.log(rule.threshold) : rule.threshold);
}

export function watchRule(rule: Rule, settings: BaselineSettings): RuleWatch {
  const baseline = createBaseline(settings);
  const recent: Verdict[] = [];
  let state: ReturnType<RuleWatch["state"]>;
  let firing = false;
  let votesUntil = -Infinity;

  /** Unmeasured windows are skipped over, but evidence is not carried across a gap longer than the baseline. */
  function remember(verdict: Verdict, step: Step): void {
    const longestGap = Math.max(settings.seconds, rule.windows * step.length);
    if (verdict.time - (recent.at(-1)?.time ?? verdict.time) > longestGap) recent.length = 0;
    recent.push(verdict);
    let total = recent.reduce((sum, { weight }) => sum + weight, 0);
    while (total - recent[0].weight >= rule.windows - TIME_TOLERANCE) total -= recent.shift()?.weight ?? 0;
  }

  return {
    state: () => state,
    judge(feature, step) {
      const level = baseline.levelAt(step);
      state = level ? "ready" : "learning";
      if (!level) return;
      const time = step.from + step.reach;
      remember({ over: isOver(rule, feature, level), weight: step.fresh / step.length, time }, step);
      firing = recent.reduce((sum, { over, weight }) => sum + (over ? weight : 0), 0) >= rule.needed - TIME_TOLERANCE;
      votesUntil = time + rule.windows * step.length + TIME_TOLERANCE;
    },
    learn({ value }, step, inAlarm) {
      baseline.add(value, step, state === "ready" && (inAlarm || recent.at(-1)?.over === true));
    },
    votesAt: (time) => time <= votesUntil,
    firesAt: (time) => firing && time <= votesUntil,
  };
}
