import type { Observable } from "rxjs";
import { analyze } from "../operators/analyze.js";
import type { Chunk } from "../src/model/chunk.js";
import { SIGNIFICANCE } from "../src/model/limits.js";
import type { Reading } from "../src/model/reading.js";
import type { Profile } from "../src/profiles/profile.js";

/** The measured windows of a source. */
export async function readingsOf(chunks: Observable<Chunk>, profile: Profile): Promise<Reading[]> {
  const readings: Reading[] = [];
  await chunks.pipe(analyze({ ...profile, alarms: null })).forEach((output) => {
    if (output.type === "reading" && Object.keys(output.measures).length > 0) readings.push(output);
  });
  return readings;
}

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** The share of the tests that reject. */
export function rejected(tests: readonly ({ readonly p?: number } | undefined)[]): number {
  const ps = tests.flatMap((test) => test?.p ?? []);
  return ps.filter((p) => p <= SIGNIFICANCE).length / ps.length;
}
