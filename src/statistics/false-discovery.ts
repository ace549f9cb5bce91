/**
 * For each p-value, the least false discovery rate at which it counts as a discovery among all of them
 * (Benjamini and Hochberg 1995).
 */
export function qValues(ps: readonly number[]): number[] {
  const descending = ps.map((_, at) => at).sort((a, b) => ps[b] - ps[a]);
  const qs = Array<number>(ps.length);
  let least = 1;
  for (const [place, at] of descending.entries()) {
    least = Math.min(least, (ps[at] * ps.length) / (ps.length - place));
    qs[at] = least;
  }
  return qs;
}
