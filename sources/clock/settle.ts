/** Stamps that a computer puts on packets as they arrive are often late, but not by this much for good. */
export const JITTER_SECONDS = 0.5;
/** Two measurements of how late stamps come at the least agree to within this. */
const AGREEMENT_SECONDS = 0.15;
/** Longer than any loss that is filled in, so that no window spans a break of unknown length. */
const BREAK_SECONDS = 0.06;

/**
 * The rule for every device with a counter. The counter says that `counted` samples are missing, give or take whole
 * cycles; the stamps say `stamped`. If some number of cycles makes them agree, the counter is right. If none does, it
 * was reset or stood still, and only the stamps are left.
 */
export function settleMissing(counted: number, stamped: number, cycleSamples: number, periodSeconds: number): number {
  const agreement = AGREEMENT_SECONDS / periodSeconds;
  if (!(Math.abs(stamped - counted) > agreement)) return counted;
  const cycles = Math.max(0, Math.round((stamped - counted) / cycleSamples));
  const byCounter = cycles === 0 ? counted : counted + cycles * cycleSamples;
  if (Math.abs(stamped - byCounter) <= agreement) return byCounter;
  const withinJitter = stamped - counted <= JITTER_SECONDS / periodSeconds;
  if (withinJitter && (counted === 0 || stamped > counted)) return counted;
  return Math.max(Math.ceil(BREAK_SECONDS / periodSeconds), Math.round(stamped));
}
