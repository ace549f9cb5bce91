import { type Rule, type RuleSet, rulesOf } from "../../model/alarm-rules.js";
import { featureOf } from "./features.js";
import { reasonOf } from "./reason.js";
import { type RuleWatch, type SavedRule, watchRule } from "./rule-watch.js";
import { type Decision, type Episode, joined, type Watch } from "./watch.js";

export interface SavedRuleSet {
  readonly channels: readonly { readonly label: string; readonly rules: SavedRule[]; readonly announced: boolean }[];
  readonly hasNews: boolean;
  readonly episode: Episode | null;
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

/** The rules of one set on all channels of one recording. */
export function watchRuleSet(set: RuleSet, saved?: SavedRuleSet): Watch<SavedRuleSet> {
  const rules = rulesOf(set);
  const channels = new Map<string, Channel>();
  for (const { label, rules: savedRules, announced } of saved?.channels ?? []) {
    const watches = rules.map((rule, r) => watchRule(rule, set.baseline, savedRules[r]));
    channels.set(label, { label, watches, announced });
  }
  let hasNews = saved?.hasNews ?? false;
  let episode = saved?.episode ?? null;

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

  function alarmAt(time: number, refractory: boolean): Decision["alarm"] {
    if (!hasNews) return undefined;
    hasNews = false;
    const firing = [...channels.values()].filter((channel) => firesAt(channel, time));
    const met = refractory ? [] : rulesMet(firing, time);
    // Channels to which an episode spreads within the refractory time belong to its alarm.
    if (met.length > 0 || (refractory && firing.some(({ announced }) => announced))) {
      for (const channel of firing) channel.announced = true;
    }
    if (met.length === 0) return undefined;
    return {
      channels: firing.map(({ label }) => label).filter((label) => met.some(({ on }) => on.includes(label))),
      reason: met.map(({ rule }) => reasonOf(rule)).join("; "),
      evidence: met.map(({ rule, on }) => ({ rule: rule.name, feature: rule.feature, channels: on })),
    };
  }

  function stretchesOver(of: readonly Channel[], time: number): ReturnType<RuleWatch["stretchOver"]>[] {
    return of.flatMap(({ watches }) => watches.filter((w) => w.firesAt(time)).map((w) => w.stretchOver()));
  }

  /** An episode lasts while any channel that its alarm covers is firing. */
  function follow(time: number, alarm: Decision["alarm"]): Episode | undefined {
    if (!episode && !alarm) return undefined;
    const covered = [...channels.values()].filter((channel) => channel.announced && firesAt(channel, time));
    const last = episode;
    if (alarm) {
      const first = covered.filter(({ label }) => alarm.channels.includes(label));
      const onset = Math.max(last?.end ?? -Infinity, Math.min(...stretchesOver(first, time).map(({ from }) => from)));
      episode = { alarmTime: time, onset, end: onset, channels: alarm.channels };
    }
    if (episode && covered.length > 0) {
      const end = Math.max(episode.end, ...stretchesOver(covered, time).map(({ to }) => to));
      episode = {
        ...episode,
        end,
        channels: joined(
          episode.channels,
          covered.map(({ label }) => label),
        ),
      };
    } else episode = null;
    return last && (alarm || !episode) ? last : undefined;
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
    decide(time, refractory) {
      const alarm = alarmAt(time, refractory);
      return { alarm, ended: follow(time, alarm) };
    },
    episode: () => episode,
    save: () => ({
      channels: [...channels.values()].map(({ label, watches, announced }) => ({
        label,
        rules: watches.map((watch) => watch.save()),
        announced,
      })),
      hasNews,
      episode,
    }),
  };
}
