import type { MonoTypeOperatorFunction } from "rxjs";
import * as z from "zod";
import { channelList, findChannel, pickChannels } from "../src/model/channel-names.js";
import type { ChannelInfo, Chunk, StreamInfo } from "../src/model/chunk.js";
import { InputError } from "../src/model/errors.js";
import { checkOptions } from "../src/model/options.js";
import { type Derivation, deriveStream } from "./derive-stream.js";

export interface RereferenceOptions {
  /** `average`, `double-banana`, or bipolar pairs such as `["Fp1-F7", "F7-T7"]`. */
  readonly to: "average" | "double-banana" | readonly string[];
  /** The channels whose mean is the `average` reference, such as the mastoids. Default: all EEG channels. */
  readonly over?: readonly string[];
  /** Told which channels or pairs are left out. */
  readonly onWarning?: (message: string) => void;
}

const schema = z
  .strictObject({
    to: z.union([z.enum(["average", "double-banana"]), z.array(z.string()).min(1)], {
      error: "must be average, double-banana or a list of pairs",
    }),
    over: z.array(z.string()).min(1).optional(),
    onWarning: z.custom((value) => typeof value === "function", "must be a function").optional(),
  })
  .refine(({ to, over }) => !over || to === "average", "over applies only to the average reference");

/** The longitudinal bipolar montage of 18 pairs, as chains from front to back. */
const DOUBLE_BANANA = ["Fp1 F7 T7 P7 O1", "Fp1 F3 C3 P3 O1", "Fp2 F4 C4 P4 O2", "Fp2 F8 T8 P8 O2", "Fz Cz Pz"]
  .map((chain) => chain.split(" "))
  .flatMap((chain) => chain.slice(1).map((second, k) => `${chain[k]}-${second}`));

const NOT_EEG = /e[ckmo]g|exg\d|aux|resp|temp|pulse|pleth|sp?a?o2|gsr|trig|status|event|mark|photic/i;

type Warn = RereferenceOptions["onWarning"];

/** Channels can be subtracted if this is the same for them. */
const kindOf = ({ samplingRate, unit }: ChannelInfo): string =>
  `${samplingRate} Hz${unit ? ` in ${unit.replace(/^[µμu]v$/i, "uV")}` : ""}`;

function checkAlike({ source, channels }: StreamInfo, members: readonly number[]): void {
  const first = channels[members[0]];
  const odd = members.map((c) => channels[c]).find((channel) => kindOf(channel) !== kindOf(first));
  if (!odd) return;
  throw new InputError(
    `${source}: ${first.label} is at ${kindOf(first)} but ${odd.label} at ${kindOf(odd)}. Choose a reference of the same rate and unit.`,
  );
}

function checkInStep({ stream, index, data }: Chunk, members: readonly number[]): void {
  const [first] = members;
  const odd = members.find((c) => index[c] !== index[first] || data[c].length !== data[first].length);
  if (odd === undefined) return;
  throw new InputError(
    `${stream.source}: ${stream.channels[first].label} and ${stream.channels[odd].label} were not sampled together. Choose a reference from the same amplifier.`,
  );
}

/** The largest group of voltage channels of one kind, leaving out those whose labels say that they are not EEG. */
function eegChannels({ channels }: StreamInfo): number[] {
  const groups = new Map<string, number[]>();
  for (const [c, channel] of channels.entries()) {
    if (NOT_EEG.test(channel.label) || !/V$|volt/i.test(channel.unit ?? "V")) continue;
    groups.set(kindOf(channel), [...(groups.get(kindOf(channel)) ?? []), c]);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length)[0] ?? [];
}

function toAverage(stream: StreamInfo, over: readonly string[] | undefined, warn: Warn): Derivation {
  const { source, channels } = stream;
  const labels = channels.map(({ label }) => label);
  const eeg = eegChannels(stream);
  const averaged = over ? pickChannels(source, labels, over) : eeg;
  if (!over && eeg.length < 2) {
    throw new InputError(`${source} needs two or more EEG channels for an average reference. ${channelList(labels)}`);
  }
  const members = [...new Set([...averaged, ...eeg])];
  const changed = new Set(members);
  checkAlike(stream, members);
  const others = labels.filter((_, c) => !changed.has(c));
  if (others.length > 0) warn?.(`${source}: not EEG like the rest, so not re-referenced: ${others.join(", ")}.`);
  return {
    channels,
    samples(chunk) {
      checkInStep(chunk, members);
      const sum = new Float64Array(chunk.data[averaged[0]].length);
      for (const c of averaged) for (let n = 0; n < sum.length; n++) sum[n] += chunk.data[c][n];
      const data = chunk.data.map((samples, c) =>
        changed.has(c) ? samples.map((value, n) => value - sum[n] / averaged.length) : samples,
      );
      return { index: chunk.index, data };
    },
  };
}

/** Labels may hold hyphens themselves, so each hyphen is tried. */
function findPair(labels: readonly string[], pair: string): number[] | undefined {
  return [...pair.matchAll(/-/g)]
    .map(({ index }) => [pair.slice(0, index), pair.slice(index + 1)].map((name) => findChannel(labels, name)))
    .find((members) => !members.includes(-1));
}

/** `pairs` must all be there; without them, those of the double banana that are there are taken. */
function toBipolar(stream: StreamInfo, pairs: readonly string[] | undefined, warn: Warn): Derivation {
  const { source, channels } = stream;
  const labels = channels.map(({ label }) => label);
  const sought = [...new Set(pairs ?? DOUBLE_BANANA)].map((label) => ({ label, members: findPair(labels, label) }));
  const found = sought.flatMap(({ label, members }) => (members ? [{ label, members }] : []));
  const missing = sought.flatMap(({ label, members }) => (members ? [] : [label])).join(", ");
  if (found.length === 0 || (pairs && missing)) {
    throw new InputError(
      `${source} lacks the electrodes for ${pairs ? missing : "the double banana"}. ${channelList(labels)}`,
    );
  }
  if (missing) warn?.(`${source} lacks the electrodes for ${missing}, so the montage goes without.`);
  for (const { members } of found) checkAlike(stream, members);
  return {
    channels: found.map(({ label, members }) => ({ ...channels[members[0]], label })),
    samples: (chunk) => ({
      index: found.map(({ members }) => chunk.index[members[0]]),
      data: found.map(({ members }) => {
        checkInStep(chunk, members);
        const [plus, minus] = members.map((c) => chunk.data[c]);
        return plus.map((value, n) => value - minus[n]);
      }),
    }),
  };
}

/**
 * Subtracts a new reference: the mean of the EEG channels, or the second electrode of each bipolar pair.
 * A sample that the reference has lost is lost in every channel that uses it.
 */
export function rereference(options: RereferenceOptions): MonoTypeOperatorFunction<Chunk> {
  checkOptions("rereference", schema, options);
  const { to, over, onWarning } = options;
  return deriveStream((stream) =>
    to === "average"
      ? toAverage(stream, over, onWarning)
      : toBipolar(stream, to === "double-banana" ? undefined : to, onWarning),
  );
}
