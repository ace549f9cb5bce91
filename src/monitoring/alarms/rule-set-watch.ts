import type { Alarm } from "../../model/alarm.js";
import { type Rule, type RuleSet, rulesOf } from "../../model/alarm-rules.js";
import type { Reading } from "../../model/reading.js";
import { featureOf } from "./features.js";
import { reasonOf } from "./reason.js";
import { type RuleWatch, watchRule } from "./rule-watch.js";
import { type Step, TIME_TOLERANCE } from "./steps.js";

/** One rule set on all channels of one recording. */
export interface RuleSetWatch {
  /** Takes in a channel's window, and says whether that channel has a baseline yet. */
  observe(reading: Reading, step: Step): Reading["baseline"];
  /** Counts the channels, once all that share a window are in. */
  decide(time: number): Pick<Alarm, "channels" | "reason" | "evidence"> | undefined;
}

interface Channel {
  readonly label: string;
  /** One for each rule. */
  readonly watches: readonly RuleWatch[];
  /** It has been firing ever since an alarm that covers it. */
  announced: boolean;
}

function quorumOf({ quorum, quorumShare }: Rule, voters: number): number {
  return Math.max(1, Math.min(voters, Math.max(quorum, Math.ceil(quorumShare * voters - 1e-9))));
}

const firesAt = ({ watches }: Channel, time: number): boolean => watches.some((watch) => watch.firesAt(time));

export function watchRuleSet(set: RuleSet): RuleSetWatch {
  const rules = rulesOf(set);
  const channels = new Map<string, Channel>();
  let quietUntil = -Infinity;
  let hasNews = false;

  function channelNamed(label: string): Channel {
    const channel = channels.get(label) ?? {
      label,
      watches: rules.map((rule) => watchRule(rule, set.baseline)),
      announced: false,
    };
    channels.set(label, channel);
    return channel;
  }

  function rulesMet(firing: readonly Channel[], time: number): { rule: (typeof rules)[number]; on: string[] }[] {
    return rules.flatMap((rule, r) => {
      const on = firing.filter(({ watches, announced }) => !announced && watches[r].firesAt(time));
      const voters = [...channels.values()].filter(({ watches }) => watches[r].votesAt(time));
      return on.length >= quorumOf(rule, voters.length) ? [{ rule, on: on.map(({ label }) => label) }] : [];
    });
  }

  return {
    observe(reading, step) {
      const channel = channelNamed(reading.channel);
      const features = rules.map(({ feature }) => (step.cutShort ? undefined : featureOf(reading, feature)));
      for (const [r, feature] of features.entries()) if (feature) channel.watches[r].judge(feature, step);
      const inAlarm = firesAt(channel, reading.availableAt);
      for (const [r, feature] of features.entries()) if (feature) channel.watches[r].learn(feature, step, inAlarm);
      if (features.some(Boolean)) {
        channel.announced &&= inAlarm;
        hasNews ||= inAlarm;
      }
      const states = channel.watches.map((watch) => watch.state());
      return states.includes("ready") ? "ready" : states.find(Boolean);
    },
    decide(time) {
      if (!hasNews) return undefined;
      hasNews = false;
      const firing = [...channels.values()].filter((channel) => firesAt(channel, time));
      const refractory = time < quietUntil - TIME_TOLERANCE;
      const met = refractory ? [] : rulesMet(firing, time);
      // Channels to which an episode spreads within the refractory time belong to its alarm.
      if (met.length > 0 || (refractory && firing.some(({ announced }) => announced))) {
        for (const channel of firing) channel.announced = true;
      }
      if (met.length === 0) return undefined;
      quietUntil = time + set.refractorySeconds;
      return {
        channels: firing.map(({ label }) => label).filter((label) => met.some(({ on }) => on.includes(label))),
        reason: met.map(({ rule }) => reasonOf(rule)).join("; "),
        evidence: met.map(({ rule, on }) => ({ rule: rule.name, feature: rule.feature, channels: on })),
      };
    },
  };
}
