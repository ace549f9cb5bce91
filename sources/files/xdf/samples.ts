import { decodeLabel } from "../decode.js";
import { countAt } from "./parts.js";
import type { StreamHeader } from "./stream-header.js";

export interface Sample {
  /** By the sender's clock; NaN if it is left out, which means one period after the sample before. */
  readonly stamp: number;
  /** Where its values begin in the part's content. */
  readonly at: number;
}

const STAMP_BYTES = 8;

/** Where each string of a sample begins and ends. The last end is NaN or past the content if they are damaged. */
function stringSpans(content: Buffer, at: number, count: number): [number, number][] {
  const spans: [number, number][] = [];
  for (let end = at; spans.length < count && end <= content.length; ) {
    const start = end + 1 + content[end];
    end = start + countAt(content, end);
    spans.push([start, end]);
  }
  return spans;
}

/** The whole samples of a samples part. */
export function* samplesIn(
  content: Buffer,
  { channels, valueType }: StreamHeader,
  onDamage: () => void,
): Generator<Sample> {
  const count = countAt(content, 0);
  let position = 1 + content[0];
  for (let n = 0; n < count; n++) {
    const stampBytes = content[position];
    const at = position + 1 + stampBytes;
    const end = valueType
      ? at + valueType.bytes * channels.length
      : (stringSpans(content, at, channels.length).at(-1)?.[1] ?? Number.NaN);
    if ((stampBytes !== 0 && stampBytes !== STAMP_BYTES) || !(end <= content.length)) return onDamage();
    const stamp = stampBytes ? content.readDoubleLE(position + 1) : Number.NaN;
    yield { stamp: Number.isFinite(stamp) ? stamp : Number.NaN, at };
    position = end;
  }
  if (position !== content.length) onDamage();
}

/** A sample of a marker stream as text. */
export function markerText(content: Buffer, at: number, { channels, valueType }: StreamHeader): string {
  const values = valueType
    ? channels.map((_, c) => valueType.read(content, at + c * valueType.bytes))
    : stringSpans(content, at, channels.length).map((span) => decodeLabel(content.subarray(...span)));
  return values.join(", ");
}
