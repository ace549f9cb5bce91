// The words and number formats that the dashboard and the report share.
import type { IndicatorName, Status } from "../../../src/model/reading.js";

export const DISCLAIMER = "Phasewatch is a research tool, not a medical device. Do not base diagnosis or care on it.";

export const INDICATOR_SENTENCES: Readonly<Record<IndicatorName, string>> = {
  determinism: "Whether the signal is more predictable than linear noise with the same spectrum.",
  nonlinearity: "Whether the signal has a shape that linear noise lacks, such as rising faster than it falls.",
};

export const STATUS_WORDS: Readonly<Record<Status, string>> = {
  ok: "measured",
  nonstationary: "nonstationary",
  flat: "flat",
  clipped: "clipped",
  gap: "gap",
  short: "short",
  overloaded: "overloaded",
  failed: "failed",
};

const MEASURE_UNITS = new Map([
  ["lineLength", "signal unit per sample"],
  ["totalPower", "signal unit²"],
  ["autocorrelationTime", "s"],
  ["coherenceTime", "s"],
  ["angleEntropy", "bits"],
  ["gkaEntropy", "per sample"],
  ["lyapunovExponent", "per sample"],
]);

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `predictionError` gives `prediction error`. A module's URL stays as it is. */
export function inWords(name: string): string {
  if (!/^[\w.]+$/.test(name)) return name;
  return name
    .replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/\.(?=[a-z])/gi, " ")
    .replace(/\b(ctm|gka|dfa)\b/g, (initials) => initials.toUpperCase())
    .replace(/\b(kaplan|higuchi|lyapunov|fourier)\b/g, capitalised)
    .replace("lempel ziv", "Lempel-Ziv complexity");
}

/** A measure's name for an axis, with its unit if it has one. */
export function measureLabel(name: string): string {
  const unit = MEASURE_UNITS.get(name);
  return capitalised(inWords(name)) + (unit ? ` (${unit})` : "");
}

export function figure(value: number | null | undefined, digits = 3): string {
  return Number.isFinite(value) ? String(Number(value?.toPrecision(digits))).replace(/^-/, "−") : "–";
}

export function pValue(p: number): string {
  return p < 0.0001 ? "p < 0.0001" : `p = ${figure(p, 2)}`;
}

/** The built-in simulators say so in the name of the source, or in those of its channels. */
export function isSimulated(source: string, channels: readonly string[]): boolean {
  return /simulated/i.test(source) || channels.some((label) => /^sim\d+$/.test(label));
}

export function unitText(unit: string | undefined): string {
  return unit === "uV" ? "µV" : unit || "units";
}
