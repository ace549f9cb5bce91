import { type FileHandle, open } from "node:fs/promises";
import { join } from "node:path";
import { codeOf, messageOf } from "../../src/model/errors.js";
import { toMessagePack } from "../../src/protocol/frames.js";
import { endOf, type Samples, type StreamHeader } from "../../src/protocol/messages.js";
import { encodePrefix, RECORDING_FORMAT, RECORDING_VERSION } from "../../src/protocol/recording-format.js";
import { exactWidth, samplesToBytes } from "../../src/protocol/sample-bytes.js";

const CROWDED_BYTES = 8 * 2 ** 20;
/** Reached only by a source that cannot be made to wait, on a disk that hangs. */
const MOST_UNWRITTEN_BYTES = 256 * 2 ** 20;
/** At up to four bytes a letter, the whole name stays within 255 bytes. */
const NAME_LETTERS = 48;

export interface RecorderOptions {
  readonly folder: string;
  onOpen(path: string): void;
  /** Told once. Nothing more is written after it. */
  onFault(message: string): void;
}

export interface Recorder {
  /** The index up to which samples are on disk, or have been given up after a fault. */
  readonly settled: number;
  readonly crowded: boolean;
  readonly fault: string | undefined;
  append(samples: Samples): void;
  /** Resolves, never rejects, once all samples so far are settled. */
  flush(): Promise<void>;
  close(): Promise<void>;
}

/** Creates a file that did not exist. Only letters and digits of the stream's name reach the path. */
async function createFile(folder: string, stream: string, started: string): Promise<[FileHandle, string]> {
  const words = stream.match(/[\p{L}\p{N}_]+/gu)?.join("-") ?? "stream";
  const stem = `${[...words].slice(0, NAME_LETTERS).join("")}-${started.replace(/[-:]|\.\d+/g, "")}`;
  for (let copy = 1; ; copy++) {
    const path = join(folder, `${stem}${copy === 1 ? "" : `-${copy}`}.msgpack`);
    try {
      return [await open(path, "ax"), path];
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw error;
    }
  }
}

/** Makes a new file's name survive a power cut. Some systems cannot sync a folder, and do not need it. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => undefined);
  await handle?.sync().catch(() => {});
  await handle?.close();
}

function causeOf(error: unknown): string {
  return ["ENOSPC", "EDQUOT"].includes(codeOf(error) ?? "") ? `the disk is full (${codeOf(error)})` : messageOf(error);
}

/** Appends a stream's samples, unchanged, to a new file, which is created when the first ones come. */
export function createRecorder(header: StreamHeader, { folder, onOpen, onFault }: RecorderOptions): Recorder {
  const started = new Date().toISOString();
  let parts = [toMessagePack({ format: RECORDING_FORMAT, version: RECORDING_VERSION, ...header, started })];
  let file: FileHandle | undefined;
  let fault: string | undefined;
  let [appended, settled, unwrittenBytes] = [0, 0, 0];
  let lastWrite = Promise.resolve();
  let writeIsQueued = false;

  function giveUp(error: unknown): void {
    if (fault) return;
    fault = `The recording has stopped at sample ${settled}: ${causeOf(error)}. The analysis goes on.`;
    parts = [];
    onFault(fault);
  }

  /** Writes all that has gathered during the last write, so a slow disk makes for fewer, larger writes. */
  async function write(): Promise<void> {
    writeIsQueued = false;
    if (fault) return;
    const [bytes, upTo, counted] = [Buffer.concat(parts), appended, unwrittenBytes];
    parts = [];
    let created: string | undefined;
    if (!file) [file, created] = await createFile(folder, header.stream, started);
    await file.appendFile(bytes);
    await file.datasync();
    if (created) {
      await syncFolder(folder);
      onOpen(created);
    }
    settled = upTo;
    unwrittenBytes -= counted;
  }

  return {
    get settled() {
      return fault ? appended : settled;
    },
    get crowded() {
      return !fault && unwrittenBytes > CROWDED_BYTES;
    },
    get fault() {
      return fault;
    },
    append(samples) {
      appended = endOf(samples);
      if (unwrittenBytes > MOST_UNWRITTEN_BYTES) giveUp("the disk does not keep up");
      if (fault) return;
      const width = exactWidth(samples.data);
      const bytes = samplesToBytes(samples.data, width);
      const prefix = encodePrefix({ index: samples.index, width, byteLength: bytes.length });
      parts.push(prefix, bytes);
      unwrittenBytes += prefix.length + bytes.length;
      if (!writeIsQueued) lastWrite = lastWrite.then(write).catch(giveUp);
      writeIsQueued = true;
    },
    flush: () => lastWrite,
    async close() {
      await lastWrite;
      await file?.close().catch(giveUp);
    },
  };
}
