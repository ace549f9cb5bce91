import type { Chunk, StreamInfo } from "../model/chunk.js";
import { InputError } from "../model/errors.js";
import { LIMITS } from "../model/limits.js";
import type { Warn } from "../model/warning.js";

const DAY_SECONDS = 86_400;

/** Follows chunks, and speaks up about the mistakes that show only from one chunk to the next. */
export function continuityWatch(warn: Warn): (chunk: Chunk) => void {
  const ends = new WeakMap<StreamInfo, number[]>();
  /** By source, the stream that is under way. */
  const open = new Map<string, StreamInfo>();
  let warned = false;
  return ({ stream, index, data, last }) => {
    const { source, channels } = stream;
    const earlier = open.get(source);
    if (!warned && earlier && !ends.has(stream) && index[0] > 0 && ends.get(earlier)?.[0] === index[0]) {
      warned = true;
      warn(
        `segment: the chunks of ${source} follow each other, but each has a new stream object and so begins a new recording. Make the stream once, and put that one object into every chunk.`,
      );
    }
    const reached = ends.get(stream) ?? channels.map((_, c) => index[c]);
    for (let c = 0; c < channels.length; c++) {
      const jump = index[c] - reached[c];
      if (jump > 0 && jump > LIMITS.maxGapSeconds * Math.abs(channels[c].samplingRate)) {
        throw new InputError(
          `segment: ${source} jumps from sample ${reached[c]} to ${index[c]}, and a gap may last ${LIMITS.maxGapSeconds / DAY_SECONDS} days at most. A chunk's index counts samples, not time.`,
        );
      }
      reached[c] = Math.max(reached[c], index[c] + data[c].length);
    }
    ends.set(stream, reached);
    if (last) open.delete(source);
    else open.set(source, stream);
  };
}
