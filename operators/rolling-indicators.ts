import { defer, type MonoTypeOperatorFunction, map } from "rxjs";
import { checkOptions } from "../src/model/options.js";
import { INDICATORS, type Reading } from "../src/model/reading.js";
import { indicatorsSchema } from "../src/profiles/indicator-settings.js";
import { indicatorTest } from "../src/statistics/indicator.js";
import { rollingOver, type TestedWindow } from "../src/statistics/rolling.js";

export interface RollingOptions {
  /** How many of a channel's last measured windows count. Default 8. */
  readonly windows?: number;
  /** The measures, or families of them, that feed this indicator. Default `["predictionError"]`. */
  readonly determinism?: readonly string[];
  /** Default `["slopeAsymmetry"]`. */
  readonly nonlinearity?: readonly string[];
}

/** Adds `determinism` and `nonlinearity` to each measured reading: this window's test, and the channel's recent record. */
export function rollingIndicators(options: RollingOptions = {}): MonoTypeOperatorFunction<Reading> {
  const settings = checkOptions("rollingIndicators", indicatorsSchema, options);
  return (readings) =>
    defer(() => {
      const histories = new Map<string, readonly TestedWindow[]>();

      function withIndicators(reading: Reading): Reading {
        const indicators = INDICATORS.flatMap((indicator) => {
          const feeds = (name: string): boolean =>
            settings[indicator].some((feed) => name === feed || name.startsWith(`${feed}.`));
          const test = indicatorTest(
            Object.entries(reading.measures).flatMap(([name, result]) => (feeds(name) ? [result] : [])),
          );
          if (!test) return [];
          const key = JSON.stringify([reading.source, reading.channel, indicator]);
          const earlier = histories.get(key) ?? [];
          const from = reading.gridStart;
          // Time that runs backwards is a new recording under the same name.
          const kept = earlier.every((window) => window.from < from) ? earlier : [];
          const history = [...kept, { ...test, from, to: from + reading.end - reading.start }].slice(-settings.windows);
          histories.set(key, history);
          return [[indicator, { z: test.z, p: test.p, rolling: rollingOver(history) }]];
        });
        return { ...reading, ...Object.fromEntries(indicators) };
      }

      return readings.pipe(map(withIndicators));
    });
}
