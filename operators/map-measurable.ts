import { type MonoTypeOperatorFunction, map } from "rxjs";
import { isMeasurable, type Segment } from "../src/model/segment.js";

/** Changes the segments that will be measured, and passes the others on as they are. */
export function mapMeasurable(changesTo: (segment: Segment) => Partial<Segment>): MonoTypeOperatorFunction<Segment> {
  return map((segment) => (isMeasurable(segment) ? { ...segment, ...changesTo(segment) } : segment));
}
