import { concatMap, defer, type OperatorFunction } from "rxjs";
import type { Alarm, SeizureEvent } from "../src/model/alarm.js";
import type { Memory } from "../src/model/memory.js";
import { checkOptions } from "../src/model/options.js";
import { isWatched, type Reading } from "../src/model/reading.js";
import { type Departure, followDeparture } from "../src/monitoring/departure.js";
import { recall } from "../src/monitoring/recall.js";
import { departureSchema } from "../src/profiles/departure-settings.js";
import { expecting } from "./expecting.js";

export interface DepartureOptions {
  /** A channel's reference is its first window with surrogate values from this time on. Default 0. */
  readonly referenceSeconds?: number;
  /** The measures, or families of them, to watch. Default: all that have surrogate values. */
  readonly measures?: readonly string[] | null;
  /** How many windows running must lie outside for an alarm, and inside before there can be another. Default 2. */
  readonly windows?: number;
}

/**
 * Raises an alarm when a channel leaves the distribution of its reference window's surrogates: with attractor
 * trajectories, evidence that the dynamics changed (Small 2003). Readings, events and other alarms pass through.
 */
export function detectDepartures<Input extends Reading | Alarm | SeizureEvent = Reading | Alarm>(
  options: DepartureOptions = {},
  { memory }: { readonly memory?: Memory } = {},
): OperatorFunction<Input, Input | Reading | Alarm> {
  const settings = checkOptions("detectDepartures", departureSchema, options);
  return (outputs) =>
    defer(() => {
      const channels: Map<string, { readonly at: number; readonly state: Departure | null }> = new Map(
        recall(memory, "departures", settings, () => [...channels]),
      );

      function alarmsOf(reading: Reading): Alarm[] {
        if (!isWatched(reading)) return [];
        const { source, channel, gridStart, availableAt } = reading;
        const key = JSON.stringify([source, channel]);
        const known = channels.get(key);
        // Time that runs backwards is a new recording under the same name.
        const { state, reason } = followDeparture(
          settings,
          known && known.at < gridStart ? known.state : null,
          reading,
        );
        channels.set(key, { at: gridStart, state });
        return reason ? [{ type: "alarm", source, time: availableAt, channels: [channel], reason }] : [];
      }

      return outputs.pipe(
        expecting("detectDepartures", "reading", "alarm"),
        concatMap((output) => (output.type === "reading" ? [output, ...alarmsOf(output)] : [output])),
      );
    });
}
