import * as z from "zod";

/** A stretch of signal: seconds as text such as `"8s"`, or a whole number of samples. */
export type Span = `${number}s` | number;

const isSpan = (value: unknown): boolean =>
  typeof value === "string" ? /^(\d+\.?\d*|\.\d+)s$/.test(value) : Number.isInteger(value) && (value as number) >= 0;

export const spanSchema = z.custom<Span>(isSpan, 'must be seconds, such as "8s", or a whole number of samples');

export function secondsIn(span: Span | null): number | undefined {
  return typeof span === "string" ? Number.parseFloat(span) : undefined;
}

export function samplesIn(span: Span | null): number | undefined {
  return typeof span === "number" ? span : undefined;
}
