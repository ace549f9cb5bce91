export const FLAT = { reason: "the series does not vary" } as const;
export const TOO_SHORT = { reason: "the series is too short for these settings" } as const;
export const FLAT_CHANNEL = { reason: "one of the two series does not vary" } as const;

export function isFlat(series: Float64Array): boolean {
  for (let i = 1; i < series.length; i++) if (series[i] !== series[0]) return false;
  return true;
}
