/** Stamps are compared over at least this long, which makes their jitter small. */
const SPAN_SECONDS = 1;

/**
 * The rate that stamps show when rows come in bunches, stall or get lost. `places` are the rows' numbers in the stream.
 * The last row of a bunch is the least late, and most stretches between such rows hold no hidden loss.
 */
export function bunchedRate(stamps: readonly number[], places: readonly number[]): number | undefined {
  const usual = ((stamps.at(-1) ?? 0) - stamps[0]) / stamps.length;
  const stretches: { rows: number; seconds: number }[] = [];
  let from: number | undefined;
  for (let n = 0; n + 1 < stamps.length; n++) {
    if (!(stamps[n + 1] - stamps[n] > usual / 2)) continue;
    from ??= n;
    if (Math.abs(stamps[n] - stamps[from]) < SPAN_SECONDS) continue;
    stretches.push({ rows: places[n] - places[from], seconds: stamps[n] - stamps[from] });
    from = n;
  }
  if (stretches.length < 4) return undefined;
  const middle = stretches.map(({ rows, seconds }) => rows / seconds).sort((a, b) => a - b)[stretches.length >> 1];
  const alike = stretches.filter(({ rows, seconds }) => Math.abs(rows / seconds / middle - 1) < 0.1);
  const rate = alike.reduce((sum, { rows }) => sum + rows, 0) / alike.reduce((sum, { seconds }) => sum + seconds, 0);
  return alike.length >= stretches.length / 2 && rate > 0 ? rate : undefined;
}
