import type { ByteInput } from "../input.js";
import { checkLimit, FILE_LIMITS } from "../limits.js";
import { partsOf, TAGS } from "./parts.js";
import { samplesIn } from "./samples.js";
import { parseStreamHeader, type StreamHeader } from "./stream-header.js";

/** At `time` by the sender's clock, the recorder's clock was `seconds` ahead. */
interface ClockOffset {
  readonly time: number;
  readonly seconds: number;
}

export interface Stream extends StreamHeader {
  readonly offsets: ClockOffset[];
  /** The first time stamp, by the sender's clock; missing if the stream has no samples. */
  firstStamp?: number;
}

/**
 * What to add to a stamp for the recorder's time, when `seen` of the stream's offsets lie before it in the file.
 * The nearest in time of the offsets around it is taken, which bridges a reset of the sender's clock.
 */
export function offsetAt({ offsets }: Stream, seen: number, stamp: number): number | undefined {
  let nearest: ClockOffset | undefined;
  for (let k = Math.max(0, seen - 2); k < Math.min(offsets.length, seen + 2); k++) {
    if (!nearest || Math.abs(offsets[k].time - stamp) < Math.abs(nearest.time - stamp)) nearest = offsets[k];
  }
  return nearest?.seconds;
}

/** The streams of a file by id. One may begin anywhere, so this passes over the whole file. */
export async function scanStreams(
  input: ByteInput,
  onDamage: (position: number) => void,
): Promise<Map<number, Stream>> {
  const streams = new Map<number, Stream>();
  let channelCount = 0;
  for await (const { tag, streamId, position, content } of partsOf(input, onDamage)) {
    const stream = streams.get(streamId);
    const header = tag === TAGS.streamHeader && !stream && parseStreamHeader(input.name, content);
    if (header) {
      channelCount += header.channels.length;
      checkLimit(input.name, "the number of channels", channelCount, FILE_LIMITS.channels);
      streams.set(streamId, { ...header, offsets: [] });
    } else if (!stream) {
      onDamage(position);
    } else if (tag === TAGS.clockOffset && content.length >= 16) {
      const offset = { time: content.readDoubleLE(0), seconds: content.readDoubleLE(8) };
      if (Number.isFinite(offset.time + offset.seconds)) stream.offsets.push(offset);
    } else if (tag === TAGS.samples && stream.firstStamp === undefined) {
      const [first] = samplesIn(content, stream, () => onDamage(position));
      if (first) stream.firstStamp = first.stamp || 0;
    }
  }
  return streams;
}
