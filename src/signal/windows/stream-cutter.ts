import type { Chunk } from "../../model/chunk.js";
import { InputError } from "../../model/errors.js";
import type { Segment } from "../../model/segment.js";
import { type ChannelCutter, channelCutter } from "./channel-cutter.js";
import { planWindows, type WindowOptions } from "./plan.js";

/** Cuts all channels of one stream. Segments leave in order of window, then channel, however the samples came. */
export interface StreamCutter {
  push(chunk: Chunk): Iterable<Segment>;
  end(): Iterable<Segment>;
}

function* inOrder(cutters: readonly ChannelCutter[], ended: boolean): Generator<Segment> {
  const open = new Set(cutters);
  while (open.size > 0) {
    let earliest: ChannelCutter | undefined;
    for (const cutter of open) if (!earliest || cutter.due < earliest.due) earliest = cutter;
    const segment = earliest?.cut(ended);
    if (segment) yield segment;
    else if (ended && earliest) open.delete(earliest);
    else return;
  }
}

/** Starts the windows at the stream's first chunk. Throws if no channel's rate suits them. */
export function streamCutter({ stream, index }: Chunk, options: WindowOptions): StreamCutter {
  const plans = stream.channels.map(({ samplingRate }) => planWindows(options, samplingRate));
  const reasons = plans.flatMap((plan) => ("reason" in plan ? [plan.reason] : []));
  if (plans.length === 0) throw new InputError(`${stream.source} has no channels.`);
  if (reasons.length === plans.length)
    throw new InputError(`${stream.source}: ${reasons[0]}. Check the window and the sampling rate.`);
  const cutters = stream.channels.map((channel, c) => channelCutter(stream, channel, plans[c], index[c]));
  return {
    push(chunk) {
      if (chunk.data.length !== cutters.length) {
        throw new InputError(
          `${stream.source}: a chunk must hold ${cutters.length} channels; got ${chunk.data.length}.`,
        );
      }
      for (const [c, cutter] of cutters.entries()) cutter.append(chunk.index[c], chunk.data[c]);
      return inOrder(cutters, false);
    },
    *end() {
      yield* inOrder(cutters, true);
      yield* cutters.flatMap((cutter) => cutter.shortfall() ?? []);
    },
  };
}
