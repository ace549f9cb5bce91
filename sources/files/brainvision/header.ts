import { readdir } from "node:fs/promises";
import { basename, dirname, extname, join, win32 } from "node:path";
import { InputError } from "../../../src/model/errors.js";
import type { ByteInput } from "../input.js";
import { checkLimit, FILE_LIMITS } from "../limits.js";
import { fieldsOf, readSections } from "./ini.js";

export interface Header {
  readonly dataPath: string;
  readonly markerPath?: string;
  readonly rate: number;
  /** One channel after the other, as opposed to one sample after the other. */
  readonly vectorized: boolean;
  /** The channels in the data file. A V-Amp's `.ahdr` lists all but the last. */
  readonly storedChannels: number;
  /** Samples a channel, if stated. */
  readonly dataPoints?: number;
  /** A stored value times `gain` is in `unit`. */
  readonly channels: readonly { readonly label?: string; readonly gain: number; readonly unit: string }[];
  /** A value of the header, by section and key in lower case. */
  setting(section: string, key: string): string | undefined;
  /** A setting that is a count; 0 if it is missing. */
  count(section: string, key: string): number;
}

/**
 * Finds a companion beside the header, and nowhere else. People rename the three files and leave the names inside
 * as they were, so a file with the header's own name will do as well.
 */
async function companion(
  { path, name }: ByteInput,
  stated: string | undefined,
  endings: readonly string[],
  warn: (message: string) => void,
): Promise<string | undefined> {
  const folder = dirname(path);
  const stem = basename(path, extname(path));
  const wanted = win32.basename(stated ?? "").replaceAll("$b", () => stem);
  const present = await readdir(folder).catch((): string[] => []);
  const find = (file: string): string | undefined =>
    present.includes(file) ? file : present.find((other) => other.toLowerCase() === file.toLowerCase());
  const exact = find(wanted);
  const found = exact ?? endings.map((ending) => find(stem + ending)).find(Boolean);
  if (stated && found && !exact) warn(`${name} names a file that is not beside it, so ${found} is read instead.`);
  return found && join(folder, found);
}

/** A header file, as in Brain Products' specification of the BrainVision Core Data Format 1.0, and its older forms. */
export async function readHeader(input: ByteInput, warn: (message: string) => void): Promise<Header> {
  const { name } = input;
  const sections = await readSections(input);
  const setting: Header["setting"] = (section, key) => sections.get(section)?.get(key.toLowerCase());
  const common = (key: string): string | undefined => setting("common infos", key);
  const invalid = (key: string): InputError =>
    new InputError(`${name}: the header's line ${key}= is missing or not valid. Export or copy the recording again.`);
  const count: Header["count"] = (section, key) => {
    const value = Number(setting(section, key) ?? 0);
    if (!Number.isSafeInteger(value) || value < 0) throw invalid(key);
    return value;
  };

  const channelCount = count("common infos", "NumberOfChannels");
  if (channelCount === 0) throw invalid("NumberOfChannels");
  checkLimit(name, "NumberOfChannels", channelCount, FILE_LIMITS.channels);
  const intervalMicroseconds = Number(common("SamplingInterval")?.replace(",", "."));
  if (!(intervalMicroseconds > 0)) throw invalid("SamplingInterval");
  const rate = Number((1e6 / intervalMicroseconds).toPrecision(12));
  const dataPoints = count("common infos", "DataPoints");
  checkLimit(
    name,
    "the duration in seconds that DataPoints states",
    dataPoints / rate || 0,
    FILE_LIMITS.durationSeconds,
  );
  const orientation = common("DataOrientation") ?? "MULTIPLEXED";
  if (!/^(MULTIPLEXED|VECTORIZED)$/i.test(orientation)) throw invalid("DataOrientation");
  if (!/^TIMEDOMAIN$/i.test(common("DataType") ?? "TIMEDOMAIN")) {
    throw new InputError(
      `${name} holds spectra or complex values, not samples over time. Export the raw data instead.`,
    );
  }

  const channels = Array.from({ length: channelCount }, (_, c) => {
    const [label, , resolution, unit] = fieldsOf(setting("channel infos", `Ch${c + 1}`) ?? "");
    const gain = Number(resolution?.trim() || 1);
    if (!Number.isFinite(gain) || gain === 0) throw invalid(`Ch${c + 1}`);
    return { label: label.trim() || undefined, gain, unit: unit?.trim() || "µV" };
  });

  const dataPath = await companion(input, common("DataFile"), [".eeg", ".dat", ".seg"], warn);
  if (!dataPath) {
    throw new InputError(`${name}: its data file is missing. Put the file that its line DataFile= names beside it.`);
  }
  const markerPath = await companion(input, common("MarkerFile"), [".vmrk", ".amrk"], warn);
  if (common("MarkerFile") && !markerPath) warn(`${name}: its marker file is missing, so it has no annotations.`);
  return {
    dataPath,
    markerPath,
    rate,
    vectorized: /^V/i.test(orientation),
    dataPoints: dataPoints || undefined,
    channels,
    storedChannels: channelCount + (/\.ahdr$/i.test(input.path) ? 1 : 0),
    setting,
    count,
  };
}
