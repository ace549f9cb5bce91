/** The probability of at least `successes` in `trials`, each with probability `chance`. */
export function binomialUpperTail(successes: number, trials: number, chance: number): number {
  if (successes <= 0) return 1;
  if (chance <= 0 || chance >= 1) return successes <= trials ? chance : 0;
  // Summed directly, in logarithms: one minus the distribution function would lose a small tail.
  let logTerm = trials * Math.log(chance);
  let total = 0;
  for (let k = trials; k >= successes; k--) {
    total += Math.exp(logTerm);
    logTerm += Math.log((k * (1 - chance)) / ((trials - k + 1) * chance));
  }
  return Math.min(1, total);
}
