import { openRecording } from "../../../sources/files/open-recording.js";
import { chunkEnd } from "../../../src/model/chunk.js";
import { type FileFlags, fileOptionsOf } from "./input-options.js";
import { statOf } from "./output.js";

/** The length in seconds of a whole recording; undefined if it is no file here, or cannot be read. */
export async function lengthOf(path: string, flags: FileFlags): Promise<number | undefined> {
  if (path === "-" || !statOf(path)?.isFile()) return undefined;
  try {
    const recording = await openRecording(path, { ...fileOptionsOf(flags), onWarning() {} });
    let seconds = recording.durationSeconds;
    if (seconds === undefined) for await (const chunk of recording.chunks()) seconds = chunkEnd(chunk);
    recording.close();
    return seconds;
  } catch {
    return undefined;
  }
}
