import type { ChannelInfo, StreamInfo } from "../../model/chunk.js";
import type { Segment } from "../../model/segment.js";
import { counted } from "../../model/text.js";
import { hashOf } from "../random.js";
import { leastStep } from "../ranks.js";
import { faultOf } from "./faults.js";
import { longestLoss, mendLosses } from "./losses.js";
import type { WindowPlan } from "./plan.js";
import { sampleBuffer } from "./sample-buffer.js";

/** Cuts one channel into segments. */
export interface ChannelCutter {
  /** When the next window and its slack will have arrived, in seconds; infinite if there will be none. */
  readonly due: number;
  append(index: number, samples: ArrayLike<number>): void;
  /** The next segment, if it is complete. Once the stream has `ended`, a window does without its missing slack. */
  cut(ended: boolean): Segment | undefined;
  /** At the stream's end: the one `short` segment of a channel that never filled a window. */
  shortfall(): Segment | undefined;
}

const NONE = new Float64Array(0);

export function channelCutter(
  stream: StreamInfo,
  { label, samplingRate, resolution }: ChannelInfo,
  kindFields: Pick<Segment, "kind" | "named">,
  plan: WindowPlan | { readonly reason: string },
  firstIndex: number,
): ChannelCutter {
  const buffer = sampleBuffer(firstIndex);
  const channelCount = stream.channels.filter((other) => other.samplingRate === samplingRate).length;
  const lookBack = longestLoss(samplingRate) + 1;
  let start = firstIndex;
  if ("reason" in plan) buffer.discardBefore(Infinity);

  function blank(length: number, end: number): Omit<Segment, "status"> {
    const gridStart = start / samplingRate;
    const times = { start: gridStart, gridStart, availableAt: end / samplingRate };
    return {
      stream,
      channel: label,
      ...kindFields,
      channelCount,
      samplingRate,
      ...times,
      length,
      samples: NONE,
      resolution: 0,
      hash: [],
      filledAt: [],
    };
  }

  function segmentUpTo(end: number, length: number): Segment {
    const lead = Math.min(lookBack, start - firstIndex);
    const raw = buffer.read(start - lead, end);
    const step = resolution ?? leastStep(raw.subarray(lead));
    const mended = mendLosses(raw, lead, length, samplingRate);
    if ("reason" in mended) return { ...blank(length, end), status: "gap", reason: mended.reason };
    const { samples, filled } = mended;
    const fault = faultOf(samples.subarray(0, length));
    if (fault) return { ...blank(length, end), ...fault };
    const filledAt = filled.map((offset) => (start + offset) / samplingRate);
    return { ...blank(length, end), status: "ok", samples, resolution: step, hash: hashOf(samples), filledAt };
  }

  return {
    get due() {
      return "reason" in plan ? Infinity : (start + plan.length + plan.slack) / samplingRate;
    },
    append: buffer.append,
    cut(ended) {
      if ("reason" in plan) return undefined;
      const full = start + plan.length + plan.slack;
      if (buffer.end < (ended ? start + plan.length : full)) return undefined;
      const segment = segmentUpTo(Math.min(full, buffer.end), plan.length);
      start += plan.hop;
      buffer.discardBefore(start - lookBack);
      return segment;
    },
    shortfall() {
      if (start > firstIndex) return undefined;
      const length = buffer.end - firstIndex;
      const reason =
        "reason" in plan
          ? plan.reason
          : `the stream holds ${counted(length, "sample")}, and a window needs ${plan.length}`;
      return { ...blank(length, buffer.end), status: "short", reason };
    },
  };
}
