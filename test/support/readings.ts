import { rankTest } from "../../src/statistics/rank-test.js";

/** The numbers from 1 to `count`. */
export const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);

/** A measure's result against surrogates, by default the numbers from 1 to 39. */
export const tested = (value, surrogates = upTo(39), tail = "lower") => rankTest(value, surrogates, tail);

/** The reading of a channel's window of 8 s. */
export function reading(source, window, measures, more = {}) {
  const start = 8 * window;
  const times = { start, end: start + 8, gridStart: start, availableAt: start + 8 };
  return { type: "reading", source, channel: "Cz", ...times, channelCount: 1, status: "ok", measures, ...more };
}

export const runLine = (method = "iaaft") => ({
  type: "run",
  version: 1,
  profile: { name: "test", surrogates: { method } },
  seed: 1,
});

export const readingsIn = (events) => events.filter(({ type }) => type === "reading");

export const ndjson = (lines) => lines.map((line) => `${JSON.stringify(line)}\n`).join("");

/** Feeds readings to anything that has `add`, and returns it. */
export function fed(collector, readings) {
  for (const each of readings) collector.add(each);
  return collector;
}
