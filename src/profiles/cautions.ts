import { testSize } from "../statistics/rank-test.js";
import type { Profile } from "./profile.js";

/** What a user should know before trusting this profile's p-values. */
export function cautionsOf({ surrogates: { count } }: Profile): string[] {
  const cautions: string[] = [];
  if (count > 0 && testSize(count, "both") === 0) {
    const which = testSize(count, "lower") === 0 ? "no test" : "no two-sided test, such as slope asymmetry's,";
    cautions.push(`With ${count} surrogates ${which} can reach p ≤ 0.05. One-sided tests need 19, two-sided ones 39.`);
  }
  return cautions;
}
