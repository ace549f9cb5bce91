import type { BaselineSettings, Rule } from "../../model/alarm-rules.js";
import { SIGNIFICANCE } from "../../model/limits.js";
import { createBaseline, type Level, type SavedBaseline, spreadsFrom } from "./baseline.js";
import type { Feature } from "./features.js";
import { LONG_AGO, type Step, TIME_TOLERANCE } from "./steps.js";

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
  /** From the first to the last of its recent windows that were over the threshold. Only while it fires. */
  stretchOver(): { readonly from: number; readonly to: number };
  save(): SavedRule;
}

export interface SavedRule {
  readonly baseline: SavedBaseline;
  readonly recent: readonly Verdict[];
  readonly state?: "learning" | "ready";
  readonly firing: boolean;
  readonly votesUntil: number;
}

interface Verdict {
  readonly over: boolean;
  /** 1 for a window that overlaps no earlier one. */
  readonly weight: number;
  readonly time: number;
  readonly from: number;
  readonly to: number;
}

function isOver(rule: Rule, { value, p = 1 }: Feature, level: Level): boolean {
  if (rule.significant && p > SIGNIFICANCE) return false;
  const byRatio = rule.scale === "ratio";
  const deviation = byRatio ? Math.log(value / level.median) : spreadsFrom(level, value, rule.leastSpread);
  const towards = { above: deviation, below: -deviation, either: Math.abs(deviation) }[rule.direction];
  return towards > (byRatio ? Math.log(rule.threshold) : rule.threshold);
}

export function watchRule(rule: Rule, settings: BaselineSettings, saved?: SavedRule): RuleWatch {
  const baseline = createBaseline(settings, saved?.baseline);
  const recent = [...(saved?.recent ?? [])];
  let state = saved?.state;
  let firing = saved?.firing ?? false;
  let votesUntil = saved?.votesUntil ?? LONG_AGO;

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
      const { from, length, fresh, reach } = step;
      const time = from + reach;
      remember({ over: isOver(rule, feature, level), weight: fresh / length, time, from, to: from + length }, step);
      firing = recent.reduce((sum, { over, weight }) => sum + (over ? weight : 0), 0) >= rule.needed - TIME_TOLERANCE;
      votesUntil = time + rule.windows * step.length + TIME_TOLERANCE;
    },
    learn({ value }, step, inAlarm) {
      baseline.add(value, step, state === "ready" && (inAlarm || recent.at(-1)?.over === true));
    },
    votesAt: (time) => time <= votesUntil,
    firesAt: (time) => firing && time <= votesUntil,
    stretchOver() {
      const over = recent.filter((verdict) => verdict.over);
      return { from: over[0].from, to: over[over.length - 1].to };
    },
    save: () => ({ baseline: baseline.save(), recent: [...recent], ...(state && { state }), firing, votesUntil }),
  };
}
