/** A reading of window `w` on a grid of 8 s windows with 2 s of slack. `lineLength` may be a status instead of a value. */
export function windowReading(w, lineLength, { channel = "a", channelCount = 1, hop = 8, z, ...rest } = {}) {
  const start = w * hop;
  const measured = typeof lineLength === "number";
  const p = z > 1.645 ? 0.025 : 0.5;
  return {
    type: "reading",
    source: "test",
    channel,
    start,
    end: start + 8,
    gridStart: start,
    availableAt: start + 10,
    channelCount,
    status: measured ? "ok" : lineLength,
    measures: measured ? { lineLength: { value: lineLength } } : {},
    ...(z !== undefined && {
      determinism: { z, p, rolling: { score: z, rejected: 0, windows: 1, chance: 0.05, p: 1 } },
    }),
    ...rest,
  };
}

/** `[3, 1], [2, 9]` as `[1, 1, 1, 9, 9]`. */
export const runs = (...pairs) => pairs.flatMap(([count, value]) => Array(count).fill(value));

/** Readings of channels `c0`, `c1`… from one list of line lengths a channel. */
export const channelReadings = (lists, options = {}) =>
  lists[0].flatMap((_, w) =>
    lists.map((list, c) => windowReading(w, list[w], { channel: `c${c}`, channelCount: lists.length, ...options })),
  );
