import { InputError } from "./errors.js";

/** The old 10–20 names of four electrodes, and their 10–10 names (Acharya et al. 2016). */
const RENAMED: Readonly<Record<string, string>> = { t3: "t7", t4: "t8", t5: "p7", t6: "p8" };
const MOST_LISTED = 80;

const folded = (label: string): string => label.normalize("NFKC").trim().toLowerCase();

/** A label without what writers add to an electrode's name: `EEG T7-Ref`, `RAW_T7` and `T7..` all give `t7`. */
export function bareLabel(label: string): string {
  return folded(label)
    .replace(/^(eeg|raw|pol)[ ._]/, "")
    .replace(/ ?[[(][munμ]?v[\])]$/, "")
    .replace(/(-(ref|le|avg?|ar)|\.{1,4})$/, "");
}

export const modernName = (bare: string): string => (Object.hasOwn(RENAMED, bare) ? RENAMED[bare] : bare);

const electrode = (label: string): string => bareLabel(label).split("-").map(modernName).join("-");

/** Names for a stream's channels: `ch3` where there is no label, and `Cz#2` for the second `Cz`. */
export function uniqueLabels(labels: readonly (string | undefined)[]): string[] {
  const own = new Set(labels);
  const given = new Set<string>();
  return labels.map((label, c) => {
    const base = label || `ch${c + 1}`;
    let name = base;
    // A made-up name never takes the place of another channel's own label.
    for (let count = 2; given.has(name) || (name !== label && own.has(name)); count++) name = `${base}#${count}`;
    given.add(name);
    return name;
  });
}

/** The position of the label that a user means, or -1: the same text, else in any letter case, else the same electrode. */
export function findChannel(labels: readonly string[], wanted: string): number {
  for (const form of [(label: string): string => label, folded, electrode]) {
    const sought = form(wanted);
    const position = labels.findIndex((label) => form(label) === sought);
    if (position >= 0) return position;
  }
  return -1;
}

/** `Its channels are Fp1, Fp2.`, for an error message. */
export function channelList(labels: readonly string[]): string {
  const more = labels.length > MOST_LISTED ? ` and ${labels.length - MOST_LISTED} more` : "";
  return `Its channels are ${labels.slice(0, MOST_LISTED).join(", ")}${more}.`;
}

/** The positions of the wanted channels, in the order asked for and each once. */
export function pickChannels(source: string, labels: readonly string[], wanted: readonly string[]): number[] {
  const positions = wanted.map((name) => {
    const position = findChannel(labels, name);
    if (position < 0) throw new InputError(`${source} has no channel ${name}. ${channelList(labels)}`);
    return position;
  });
  return [...new Set(positions)];
}

/**
 * The positions among `picks` that are not to be left out. `Cz` leaves out `Cz#2` as well.
 * A name that no channel has is worth only a warning, so that one list serves recordings with different channels.
 */
export function withoutChannels(
  source: string,
  labels: readonly string[],
  picks: readonly number[],
  exclude: readonly string[],
  warn?: (message: string) => void,
): number[] {
  const positions = exclude.map((name) => findChannel(labels, name));
  const absent = exclude.filter((_, k) => positions[k] < 0);
  if (absent.length > 0) warn?.(`${source} has no channel ${absent.join(", ")} to leave out. ${channelList(labels)}`);
  const unwanted = new Set(positions.map((position) => labels[position]));
  const kept = picks.filter((c) => !unwanted.has(labels[c]) && !unwanted.has(labels[c].replace(/#\d+$/, "")));
  if (kept.length > 0 || picks.length === 0) return kept;
  throw new InputError(`${source} has no channel left once ${exclude.join(", ")} are left out. Exclude fewer.`);
}
