import betaQuantile from "@stdlib/stats-base-dists-beta-quantile";
import { SIGNIFICANCE } from "../model/limits.js";
import { INDICATORS, type Reading } from "../model/reading.js";
import { testSize } from "../statistics/rank-test.js";

/** How often a test rejected windows for which its null hypothesis is true. */
export interface FalseRejections {
  readonly rejected: number;
  readonly windows: number;
  readonly rate: number;
  /** 95%, by Clopper and Pearson. */
  readonly interval: readonly [number, number];
  /** The rate that would be right. */
  readonly chance: number;
  readonly verdict: "calibrated" | "slightly high" | "over-rejects" | "inconclusive" | "cannot reject";
}

export interface Calibration {
  readonly windows: number;
  readonly nonstationary: number;
  readonly measures: Readonly<Record<string, FalseRejections>>;
  readonly indicators: Readonly<Record<string, FalseRejections>>;
}

/** In multiples of the right rate: above the first a test over-rejects, and to be cleared it must rule out the second. */
const [TOLERATED, RULED_OUT] = [2, 3];

interface Tally {
  rejected: number;
  windows: number;
  chance: number;
}

export function clopperPearson(successes: number, trials: number): [number, number] {
  const failures = trials - successes;
  return [
    successes === 0 ? 0 : betaQuantile(SIGNIFICANCE / 2, successes, failures + 1),
    failures === 0 ? 1 : betaQuantile(1 - SIGNIFICANCE / 2, successes + 1, failures),
  ];
}

function verdictOf(rate: number, [low, high]: readonly number[], chance: number): FalseRejections["verdict"] {
  if (chance === 0) return "cannot reject";
  if (low > chance) return rate > TOLERATED * chance ? "over-rejects" : "slightly high";
  return high <= RULED_OUT * chance ? "calibrated" : "inconclusive";
}

function judged(tallies: ReadonlyMap<string, Tally>): Record<string, FalseRejections> {
  return Object.fromEntries(
    [...tallies].map(([name, { rejected, windows, chance }]) => {
      const [rate, interval] = [rejected / windows, clopperPearson(rejected, windows)];
      return [name, { rejected, windows, rate, interval, chance, verdict: verdictOf(rate, interval, chance) }];
    }),
  );
}

function count(tallies: Map<string, Tally>, name: string, p: number, chance: number): void {
  const tally = tallies.get(name) ?? { rejected: 0, windows: 0, chance };
  tallies.set(name, tally);
  tally.windows++;
  if (p <= SIGNIFICANCE) tally.rejected++;
  tally.chance = Math.max(tally.chance, chance);
}

/** Counts the rejections among readings of independent windows of noise. */
export function calibrator(): { add(reading: Reading): void; calibration(): Calibration } {
  const [measures, indicators] = [new Map<string, Tally>(), new Map<string, Tally>()];
  const counts = { windows: 0, nonstationary: 0 };
  return {
    add(reading) {
      counts.windows++;
      if (reading.status === "nonstationary") counts.nonstationary++;
      for (const [name, { p, count: surrogates, tail }] of Object.entries(reading.measures)) {
        if (p !== undefined && surrogates && tail) count(measures, name, p, testSize(surrogates, tail));
      }
      for (const name of INDICATORS) {
        const indicator = reading[name];
        if (indicator) count(indicators, name, indicator.p, indicator.rolling.chance);
      }
    },
    calibration: () => ({ ...counts, measures: judged(measures), indicators: judged(indicators) }),
  };
}
