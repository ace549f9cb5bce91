// A server begins a new recording after every restart. These are the parts of one stream.
import { open, stat } from "node:fs/promises";
import type { Observable } from "rxjs";
import { openRecording } from "../../../sources/files/open-recording.js";
import type { ReadOptions } from "../../../sources/files/read-recording.js";
import { pull } from "../../../sources/pull.js";
import { firstValue, HEADER_BYTES } from "../../../sources/recording/header.js";
import type { Chunk, StreamInfo } from "../../../src/model/chunk.js";
import { decodePrefix, PREFIX_BYTES, RECORDING_FORMAT } from "../../../src/protocol/recording-format.js";

export interface Part {
  readonly path: string;
  /** Of its first sample. */
  readonly index: number;
  readonly samplingRate: number;
}

interface Described extends Part {
  readonly identity: string;
  readonly started: string;
  readonly hasSession: boolean;
}

async function bytesOf(path: string, length: number): Promise<Buffer> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, 0).finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}

async function describe(path: string): Promise<Described | undefined> {
  if (!(await stat(path)).isFile() || !(await bytesOf(path, 64)).includes(RECORDING_FORMAT)) return undefined;
  const bytes = await bytesOf(path, HEADER_BYTES);
  const { fields = {}, byteLength = 0 } = firstValue(bytes) ?? {};
  const { stream, samplingRate, channels, unit, session, started } = fields;
  const index = decodePrefix(bytes.subarray(byteLength, byteLength + PREFIX_BYTES))?.index;
  if (index === undefined || typeof samplingRate !== "number") return undefined;
  const identity = JSON.stringify([stream, samplingRate, channels, unit, session]);
  return { path, index, samplingRate, identity, started: String(started), hasSession: session !== undefined };
}

/**
 * The streams that have several recordings among these files, by the path of the first. A recording goes on from the
 * last one of its name, channels and session, unless it has no session and does not begin later than that one.
 */
export async function findParts(paths: readonly string[]): Promise<Map<string, Part[]>> {
  const described: Described[] = [];
  for (const path of paths.length > 1 ? paths : []) {
    const part = await describe(path).catch(() => undefined);
    if (part) described.push(part);
  }
  const [streams, latest] = [new Map<string, Described[]>(), new Map<string, Described[]>()];
  for (const part of described.sort((a, b) => Date.parse(a.started) - Date.parse(b.started))) {
    const earlier = latest.get(part.identity);
    const last = earlier?.at(-1);
    if (earlier && last && (part.index > last.index || (part.hasSession && part.index === last.index)))
      earlier.push(part);
    else latest.set(part.identity, streams.set(part.path, [part]).get(part.path) ?? []);
  }
  return new Map([...streams].filter(([, parts]) => parts.length > 1));
}

/** Reads the parts as one stream, named after the first. Samples that two of them hold come twice, and count once. */
export function readParts(parts: readonly Part[], options: ReadOptions): Observable<Chunk> {
  const { fromSeconds = 0, toSeconds = Infinity, onProgress } = options;
  const startOf = (part?: Part): number => (part ? part.index / (options.rate ?? part.samplingRate) : Infinity);
  return pull(async function* (signal) {
    let stream: StreamInfo | undefined;
    for (const [p, part] of parts.entries()) {
      if (startOf(parts[p + 1]) <= fromSeconds || (stream && startOf(part) >= toSeconds)) continue;
      const recording = await openRecording(part.path, {
        ...options,
        signal,
        onProgress: (share) => onProgress?.((p + share) / parts.length),
      });
      for await (const chunk of recording.chunks()) {
        stream ??= { ...chunk.stream, source: parts[0].path };
        yield { ...chunk, stream };
      }
    }
  }, options);
}
