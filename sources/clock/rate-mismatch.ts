/**
 * A warning if time stamps contradict the rate that is used by more than a clock's error. Where a device may have lost
 * samples without trace, too low a rate is no reason to change it.
 */
export function rateMismatch(
  name: string,
  rate: number,
  measuredRate: number | undefined,
  mayLose = false,
): string | undefined {
  if (!measuredRate || !(Math.abs(measuredRate / rate - 1) > 0.01)) return undefined;
  const shown = Number(measuredRate.toPrecision(4));
  const advice = mayLose
    ? "Its samples may have been lost or stamped late. Give --rate only if you know that the device ran at another."
    : `If they are right, pass --rate ${shown}.`;
  return `${name} is read at ${rate} Hz, but its time stamps show about ${shown} Hz. ${advice}`;
}
