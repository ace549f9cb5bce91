import type { MonoTypeOperatorFunction } from "rxjs";
import * as z from "zod";
import { electrodesOf } from "../src/model/channel-electrodes.js";
import { kindsOf } from "../src/model/channel-kinds.js";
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

type Warn = RereferenceOptions["onWarning"];

/** Channels can be subtracted if this is the same for them. */
const scaleOf = ({ samplingRate, unit }: ChannelInfo): string =>
  `${samplingRate} Hz${unit ? ` in ${unit.replace(/^[µμu]v$/i, "uV")}` : ""}`;

function checkAlike({ source, channels }: StreamInfo, members: readonly number[]): void {
  const first = channels[members[0]];
  const odd = members.map((c) => channels[c]).find((channel) => scaleOf(channel) !== scaleOf(first));
  if (!odd) return;
  throw new InputError(
    `${source}: ${first.label} is at ${scaleOf(first)} but ${odd.label} at ${scaleOf(odd)}. Choose a reference of the same rate and unit.`,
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

/** The largest group of EEG channels with one rate and unit; of those in volts, if any are. */
function eegChannels({ channels }: StreamInfo): number[] {
  const eeg = kindsOf(channels).flatMap((kind, c) => (kind === "eeg" ? [c] : []));
  const voltages = eeg.filter((c) => /V$|volt/i.test(channels[c].unit ?? "V"));
  const groups = new Map<string, number[]>();
  for (const c of voltages.length > 0 ? voltages : eeg) {
    groups.set(scaleOf(channels[c]), [...(groups.get(scaleOf(channels[c])) ?? []), c]);
  }
  return [...groups.values()].sort((a, b) => b.length - a.length)[0] ?? [];
}

/** Most labels name two electrodes, and the second is not one reference for all. */
function isBipolar(labels: readonly string[]): boolean {
  const pairs = labels.map(electrodesOf).filter((electrodes) => electrodes.length === 2);
  return pairs.length > labels.length / 2 && new Set(pairs.map(([, second]) => second)).size > 1;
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
  if (isBipolar(eeg.map((c) => labels[c]))) {
    warn?.(`${source} is already bipolar, so the mean of its channels is no reference. Leave the reference out.`);
  }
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

/** A bipolar channel is `plus` less `minus`. A stream that holds the pair itself, either way round, needs only one. */
interface Terms {
  readonly plus?: number;
  readonly minus?: number;
}

/** Labels may hold hyphens themselves, so each hyphen is tried. */
function findPair(labels: readonly string[], pair: string): Terms | undefined {
  const members = [...pair.matchAll(/-/g)]
    .map(({ index }) => [pair.slice(0, index), pair.slice(index + 1)].map((name) => findChannel(labels, name)))
    .find((positions) => !positions.includes(-1));
  if (members) return { plus: members[0], minus: members[1] };
  const wanted = electrodesOf(pair);
  const held = labels.map((label) => (wanted.length === 2 ? electrodesOf(label).join() : undefined));
  const [plus, minus] = [wanted, wanted.toReversed()].map((electrodes) => held.indexOf(electrodes.join()));
  if (plus >= 0) return { plus };
  return minus >= 0 ? { minus } : undefined;
}

function difference({ data }: Chunk, { plus, minus }: Terms): Float64Array {
  const [first, second] = [plus, minus].map((c) => (c === undefined ? undefined : data[c]));
  return second?.map((value, n) => (first?.[n] ?? 0) - value) ?? first ?? new Float64Array(0);
}

/** `pairs` must all be there; without them, those of the double banana that are there are taken. */
function toBipolar(stream: StreamInfo, pairs: readonly string[] | undefined, warn: Warn): Derivation {
  const { source, channels } = stream;
  const labels = channels.map(({ label }) => label);
  const sought = [...new Set(pairs ?? DOUBLE_BANANA)].map((label) => ({ label, terms: findPair(labels, label) }));
  const found = sought.flatMap(({ label, terms }) => (terms ? [{ label, terms, members: Object.values(terms) }] : []));
  const missing = sought.flatMap(({ label, terms }) => (terms ? [] : [label])).join(", ");
  if (found.length === 0 || (pairs && missing)) {
    throw new InputError(
      `${source} lacks the electrodes for ${pairs ? missing : "the double banana"}. ${channelList(labels)}`,
    );
  }
  if (missing) warn?.(`${source} lacks the electrodes for ${missing}, so the montage goes without.`);
  for (const { members } of found) checkAlike(stream, members);
  const kinds = kindsOf(channels);
  return {
    channels: found.map(({ label, members }) => {
      const kind = members.map((c) => kinds[c]).find((own) => own !== "eeg");
      return { ...channels[members[0]], label, ...(kind && { kind }), ...(kind && pairs && { named: true }) };
    }),
    samples: (chunk) => ({
      index: found.map(({ members }) => chunk.index[members[0]]),
      data: found.map(({ terms, members }) => {
        checkInStep(chunk, members);
        return difference(chunk, terms);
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
  return deriveStream("rereference", (stream) =>
    to === "average"
      ? toAverage(stream, over, onWarning)
      : toBipolar(stream, to === "double-banana" ? undefined : to, onWarning),
  );
}
