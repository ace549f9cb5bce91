/**
 * The probability that Student's t with whole `degrees` of freedom lies further from zero than `t`.
 * A finite series (Abramowitz and Stegun 26.7.3 and 26.7.4), which spares every worker a library of special functions.
 */
export function studentTwoSided(t: number, degrees: number): number {
  const angle = Math.atan(Math.abs(t) / Math.sqrt(degrees));
  const odd = degrees % 2;
  const cosine = Math.cos(angle);
  let term = odd ? cosine : 1;
  let total = 0;
  for (let power = odd; power <= degrees - 2; power += 2) {
    total += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  const within = odd ? (2 / Math.PI) * (angle + Math.sin(angle) * total) : Math.sin(angle) * total;
  return Math.max(0, 1 - within);
}
