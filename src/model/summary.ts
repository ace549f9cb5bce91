import type { IndicatorName, Status, Tail } from "./reading.js";

/** Wilcoxon's signed-rank test. `z` is negative where the first of each pair tends to be the smaller. */
export interface SignedRankTest {
  /** The pairs that differ; the others take no part. */
  readonly pairs: number;
  readonly z: number | null;
  /** Two-sided. */
  readonly p: number | null;
}

/** A set's windows against their surrogates, in one measure (Andrzejak et al. 2001). */
export interface SetTest {
  readonly windows: number;
  readonly tail: Tail;
  readonly surrogateMean: number;
  /** The windows below all their surrogates. */
  readonly rMin: number;
  /** The windows above all their surrogates. */
  readonly rMax: number;
  /** The probability of at least `rMin` by chance. */
  readonly pMin: number;
  readonly pMax: number;
  /** One-sided tests that stop early leave this count, on their untested side, too low. */
  readonly needsFullRun?: "rMin" | "rMax";
  /** Each window paired with its first surrogate. */
  readonly wilcoxon: SignedRankTest;
  /** For the effective dimension: how many windows, and how many first surrogates, have a finite one. */
  readonly finite?: { readonly windows: number; readonly firstSurrogates: number };
}

export interface MeasureSummary {
  /** The windows on which the measure is defined. */
  readonly windows: number;
  readonly mean: number | null;
  readonly test?: SetTest;
}

export interface IndicatorSummary {
  readonly windows: number;
  readonly rejected: number;
  readonly share: number;
  /** The share to expect when the null hypothesis is true. */
  readonly chance: number;
}

/** The readings of one folder, taken together. */
export interface Summary {
  readonly type: "summary";
  /** The folder, unless the readings were grouped in another way. */
  readonly set: string;
  readonly files: number;
  readonly windows: number;
  readonly statuses: Readonly<Partial<Record<Status, number>>>;
  /** Measured windows that overlap an earlier one. They are counted, but no p-value rests on them. */
  readonly overlapping: number;
  readonly measures: Readonly<Record<string, MeasureSummary>>;
  /** Where several measures are tested: the windows that lie outside their surrogates' range in every one. */
  readonly rejectedByAll?: number;
  readonly indicators: Readonly<Partial<Record<IndicatorName, IndicatorSummary>>>;
}
