import { type Fluctuations, fluctuations, outsideSurrogateRange } from "../measures/fluctuations.js";
import type { SurrogateMethod } from "../model/ensemble.js";
import type { DescribedGenerator } from "../model/generator.js";
import type { LocalJob, Outcome } from "../model/job.js";
import type { Measure, MeasureContext, MeasureValue, SeriesContext } from "../model/measure.js";
import type { MeasureResult } from "../model/reading.js";
import { randomStream } from "../signal/random.js";
import { rankTest } from "../statistics/rank-test.js";
import { reviveMeasure, reviveMethod } from "./revive.js";

/** A job's surrogates, one after another. Each may overwrite the one before. */
export function* generateSurrogates(
  method: SurrogateMethod,
  { samples, context, count, keys }: Pick<LocalJob, "samples" | "context" | "count" | "keys">,
  onPrepared?: (generator: DescribedGenerator) => void,
): Generator<Float64Array> {
  if (count === 0) return;
  const generate = method.prepare(samples, context);
  onPrepared?.(generate);
  for (let number = 0; number < count; number++) yield generate(randomStream(...keys, number));
}

/** The context of one series, with nothing computed yet. */
export function freshContext(base: SeriesContext): MeasureContext {
  const shared = new Map<string, unknown>();
  return {
    ...base,
    once<Result>(key: string, compute: () => Result): Result {
      if (!shared.has(key)) shared.set(key, compute());
      return shared.get(key) as Result;
    },
  };
}

/** For each measure, one value a part. */
function evaluate(measures: readonly Measure[], series: Float64Array, context: MeasureContext): MeasureValue[][] {
  return measures.map((measure) => {
    const given = measure.of(series, context);
    return Array.isArray(given) ? given : Array(measure.parts?.length ?? 1).fill(given);
  });
}

// Adding zero turns minus zero, which JSON cannot tell apart, into zero.
const numberOrNull = (value: MeasureValue): number | null =>
  typeof value === "number" && Number.isFinite(value) ? value + 0 : null;

function resultOf({ tail }: Measure, own: MeasureValue, others: readonly MeasureValue[]): MeasureResult {
  const value = numberOrNull(own);
  if (value === null)
    return { value, reason: (typeof own === "object" && own?.reason) || "the value is not a finite number" };
  return tail === "none" || others.length === 0 ? { value } : rankTest(value, others.map(numberOrNull), tail);
}

function withDetails(result: MeasureResult, details: MeasureResult["details"]): MeasureResult {
  return details ? { ...result, details: { ...details, ...result.details } } : result;
}

/** Generates a window's surrogates once, and serves the stationarity test and every measure from them. */
export async function compute(job: LocalJob): Promise<Outcome> {
  const { context, unlevelled } = job;
  const method = await reviveMethod(job.method);
  const samples = method.asMeasured?.(job.samples, context) ?? job.samples;
  const windowContext = freshContext(context);
  const rawContext = freshContext(context);
  const revived = await Promise.all(job.measures.map(reviveMeasure));
  const measures = revived.map((measure) => measure.forWindow?.(samples, windowContext) ?? measure);
  const tested = measures.filter(({ tail }) => tail !== "none");

  const ofWindow = measures.flatMap((measure) =>
    unlevelled && measure.tail === "none"
      ? evaluate([measure], unlevelled, rawContext)
      : evaluate([measure], samples, windowContext),
  );
  const ofSurrogates: MeasureValue[][][] = [];
  const spreads: Fluctuations[] = [];
  let firstSurrogate: Float64Array | undefined;
  let ofMethod: MeasureResult["details"];
  const surrogates = generateSurrogates(method, job, ({ details }) => {
    ofMethod = details;
  });
  for (const surrogate of tested.length > 0 || job.gated ? surrogates : []) {
    firstSurrogate ??= surrogate.slice();
    ofSurrogates.push(evaluate(tested, surrogate, freshContext(context)));
    if (job.gated) spreads.push(fluctuations(surrogate, context.samplingRate));
  }

  const results = measures.flatMap((measure, m) => {
    const place = tested.indexOf(measure);
    const names = measure.parts?.map((part) => `${measure.name}.${part}`) ?? [measure.name];
    return names.map((name, part) => {
      const others = place < 0 ? [] : ofSurrogates.map((values) => values[place][part]);
      const result = resultOf(measure, ofWindow[m][part], others);
      const concluded = measure.conclude?.(result, { window: samples, firstSurrogate, context }) ?? result;
      return [name, place < 0 ? concluded : withDetails(concluded, ofMethod)] as const;
    });
  });
  const nonstationary =
    spreads.length > 0 && outsideSurrogateRange(fluctuations(samples, context.samplingRate), spreads);
  return { measures: Object.fromEntries(results), ...(nonstationary && { nonstationary }) };
}
