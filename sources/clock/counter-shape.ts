/** How a device counts its packets. */
export interface CounterShape {
  /** From one packet to the next. A Cyton with a Daisy counts in twos. */
  readonly step: number;
  /** How many packets pass before it starts over; Infinity if it was not seen to. */
  readonly cycle: number;
  /** The rows that share one count. */
  readonly rowsEach: number;
}

/** Fewer packets say too little. */
const LEAST_PACKETS = 16;
const USUAL_RANGES = [2 ** 8, 2 ** 16];

function commonest(values: readonly number[]): { value: number; share: number } {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  const [value, count] = [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [Number.NaN, 0]);
  return { value, share: count / values.length };
}

/** What a column's first values show of its way of counting. Undefined if it is no counter that can be relied on. */
export function counterShapeOf(column: readonly number[]): CounterShape | undefined {
  const values = column.filter(Number.isInteger);
  const starts = [...values.keys()].filter((n) => values[n] !== values[n - 1]);
  if (starts.length < LEAST_PACKETS || values.length < 0.9 * column.length) return undefined;
  const counts = starts.map((n) => values[n]);
  const moves = counts.slice(1).map((to, k) => ({ from: counts[k], to }));
  const { value: step, share } = commonest(moves.map(({ from, to }) => to - from));
  const rows = commonest(starts.slice(1).map((n, k) => n - starts[k]));
  if (!(step > 0 && share > 0.5 && rows.share > 0.5)) return undefined;

  const [least, greatest] = [Math.min, Math.max].map((pick) => counts.reduce((a, b) => pick(a, b)));
  const seen = greatest - least + step;
  const wraps = moves.filter(({ from, to }) => from - to > seen / 2 && from >= greatest - seen / 4).length;
  const usual = USUAL_RANGES.find((range) => least >= 0 && greatest < range) ?? Infinity;
  // The last counts of a cycle may have been lost each time, and a cycle that was never finished is a guess.
  const range = wraps === 0 || (seen > 0.9 * usual && least < 0.1 * usual) ? usual : seen;
  // A count that is passed over in every cycle is the device's habit, and no loss.
  const habit =
    wraps >= 4 &&
    new Set(counts).size < seen / step &&
    moves.length > 0.9 * wraps * (seen / step) &&
    commonest(moves.flatMap(({ from, to }) => (to - from > step ? [from] : []))).share > 0.9;
  return habit || range % step > 0 ? undefined : { step, cycle: range / step, rowsEach: rows.value };
}
