import type { ReaderOptions } from "../reader.js";
import { rateMismatch } from "../timeline.js";
import type { Device } from "./devices.js";
import type { TimeColumn } from "./time-column.js";

const STATED =
  /(?:sampl(?:e|ing)[ _-]?(?:rate|freq(?:uency)?)|sampled at|\bsampling|\bs?rate(?<!\w rate)|\bsfreq|\bfs)[ _]?(?:[[(]?(k?Hz)[\])]?)?[\s:=,;"]{1,8}(?:eeg_)?(\d+(?:[.,]\d+)?(?:e\+?\d+)?)(?: ?(k?Hz))?/i;

/** The rate that a title or comment states, in Hz. */
function statedRate(preamble: string): number | undefined {
  const match = STATED.exec(preamble);
  if (!match) return undefined;
  const value = Number(match[2].replace(/,(?=000$)/, "").replace(",", "."));
  return (/^k/i.test(match[1] ?? match[3] ?? "") ? 1000 * value : value) || undefined;
}

/** How far a measured rate may be from a device's own and still be taken for it. */
const NOMINAL_TOLERANCE = 0.05;

/**
 * A table's rate: the user's, else the one it states, else its device's if the time stamps agree, else theirs.
 * What is inferred is announced. NaN if nothing tells.
 */
export function rateOf(
  name: string,
  { preamble, device, time }: { preamble: string; device?: Device; time?: TimeColumn },
  { rate: given, warn }: ReaderOptions,
): { rate: number; problem?: string } {
  const stated = statedRate(preamble);
  const rates = device?.nominalRates ?? [];
  const sparse = time && device && !stated && time.rate < Math.min(...rates) / 4;
  if (sparse) {
    const problem = `${name} has about ${Number(time.rate.toPrecision(2))} rows a second, so it holds no raw EEG at a usable rate. ${device.advice ?? "Record it again at the device's full rate."}`;
    if (given) warn(problem);
    return given ? { rate: given } : { rate: rates[0], problem };
  }
  if (given) return { rate: stated ?? given };

  const distance = (rate: number): number => (time ? Math.abs(time.rate / rate - 1) : 0);
  const nominal = rates
    .toSorted((a, b) => distance(a) - distance(b))
    .find((rate) => distance(rate) < NOMINAL_TOLERANCE);
  const known = stated ?? nominal;
  const mismatch = known && rateMismatch(name, known, time?.rate);
  if (mismatch) warn(mismatch);
  else if (!stated && nominal) {
    const basis = time ? "its device's rate, which its time stamps bear out" : "its device's usual rate";
    warn(`${name} states no sampling rate, and is read at ${nominal} Hz: ${basis}. --rate overrides that.`);
  } else if (!stated && time) {
    const unit = time.assumedUnit ? `, taken as ${time.assumedUnit}` : "";
    warn(`${name} is read at ${time.rate} Hz, inferred from its time stamps${unit}. --rate overrides that.`);
  }
  return { rate: known ?? time?.rate ?? Number.NaN };
}
