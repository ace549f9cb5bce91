import { type FileHandle, open } from "node:fs/promises";
import { join } from "node:path";
import { codeOf } from "../../src/model/errors.js";
import { toMessagePack } from "../../src/protocol/frames.js";
import type { StreamHeader } from "../../src/protocol/messages.js";
import { RECORDING_FORMAT, RECORDING_VERSION } from "../../src/protocol/recording-format.js";
import { type Medium, syncFolder } from "./sample-store.js";

/** At up to four bytes a letter, the whole name stays within 255 bytes. */
const NAME_LETTERS = 48;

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

/** A new recording, whose file is created when the first samples come. `session` ties it to others of its stream. */
export function recordingIn(
  folder: string,
  header: StreamHeader & { readonly session?: string },
  onOpen: (path: string) => void,
): Medium {
  const started = new Date().toISOString();
  const opening = toMessagePack({ format: RECORDING_FORMAT, version: RECORDING_VERSION, ...header, started });
  let file: FileHandle | undefined;
  return {
    name: "The recording",
    async write(records) {
      let created: string | undefined;
      if (!file) [file, created] = await createFile(folder, header.stream, started);
      await file.appendFile(created ? Buffer.concat([opening, records]) : records);
      await file.datasync();
      if (!created) return;
      await syncFolder(folder);
      onOpen(created);
    },
    close: async () => file?.close(),
  };
}
