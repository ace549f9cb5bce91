export const FLAT = { reason: "the series does not vary" } as const;
export const FLAT_CHANNEL = { reason: "one of the two series does not vary" } as const;

export function isFlat(series: Float64Array): boolean {
  return series.every((value) => value === series[0]);
}
