import type { SurrogateMethod } from "./ensemble.js";
import type { MeasureResult } from "./reading.js";

/** A generator of surrogates that says what it estimated from the window. Every tested result then carries those details. */
export type DescribedGenerator = ReturnType<SurrogateMethod["prepare"]> & Pick<MeasureResult, "details">;
