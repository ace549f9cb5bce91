import { InvalidArgumentError } from "commander";

/** A commander argument parser for numbers that obey a rule. */
export function numberThat(rule: string, obeys: (value: number) => boolean): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (!Number.isFinite(value) || !obeys(value)) throw new InvalidArgumentError(`It must be ${rule}.`);
    return value;
  };
}

export const positiveNumber = numberThat("a number above 0", (value) => value > 0);

export function wholeNumber(least: number, most: number): (text: string) => number {
  return numberThat(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

/** `a, b` as `["a", "b"]`. */
export function commaList(text: string): string[] {
  const items = text
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
  if (items.length === 0) throw new InvalidArgumentError("It must name at least one, with commas between several.");
  return items;
}

const UNIT_SECONDS: Readonly<Record<string, number>> = { ms: 0.001, s: 1, m: 60, min: 60, h: 3600 };

/** `1.5m` as 90; undefined for anything but a number with a unit of time. */
export function secondsWithUnit(text: string): number | undefined {
  const [, number, unit] = /^(\d+\.?\d*|\.\d+) ?(ms|s|m|min|h)$/.exec(text.trim()) ?? [];
  return unit ? Number(number) * UNIT_SECONDS[unit] : undefined;
}
