import { kindFieldsOf } from "../../model/channel-kinds.js";
import type { Chunk, StreamInfo } from "../../model/chunk.js";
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

/** Why no channel of a stream can be cut into these windows, if none can. */
export function misfitOf({ source, channels }: StreamInfo, options: WindowOptions): string | undefined {
  if (channels.length === 0) return `${source} has no channels.`;
  const plans = channels.map(({ samplingRate }) => planWindows(options, samplingRate));
  if (!plans.every((plan) => "reason" in plan)) return undefined;
  return `${source}: ${plans[0].reason}. Check the window and the sampling rate.`;
}

/** Starts the windows at the stream's first chunk. */
export function streamCutter({ stream, index }: Chunk, options: WindowOptions): StreamCutter {
  const misfit = misfitOf(stream, options);
  if (misfit) throw new InputError(misfit);
  const kinds = kindFieldsOf(stream.channels);
  const cutters = stream.channels.map((channel, c) =>
    channelCutter(stream, channel, kinds[c], planWindows(options, channel.samplingRate), index[c]),
  );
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
