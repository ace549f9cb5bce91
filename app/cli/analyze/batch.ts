import { createHash } from "node:crypto";
import { fileURLToPath } from "node:url";
import type { Run } from "../../../src/model/output.js";
import type { Analysis } from "../common/analysis.js";
import { filesBehind } from "../common/inputs.js";
import { statOf } from "../common/output.js";
import { bytesOf } from "../common/output-append.js";

const PIECE_BYTES = 16_384;
const PIECES = 16;

/** A file's size and some pieces from all over it, so that a night's recording need not be read twice. */
function* fingerprintOf(path: string): Generator<string | Buffer> {
  const status = path === "/dev/stdin" ? undefined : statOf(path);
  if (!status?.isFile()) return;
  yield String(status.size);
  const step = Math.max(PIECE_BYTES, (status.size - PIECE_BYTES) / (PIECES - 1));
  try {
    for (let at = 0; at < status.size; at += step) yield bytesOf(path, Math.round(at), PIECE_BYTES);
  } catch {
    // Reading the recording will say why it cannot be read.
  }
}

/** What a run sets out to do, by which a later one can tell whether it may go on with it. */
export async function batchOf(
  inputs: readonly string[],
  recordings: number,
  { profile, options }: Analysis,
): Promise<Run["batch"]> {
  const hash = createHash("sha256").update(JSON.stringify(inputs));
  const names = [...profile.measures, profile.surrogates.method, profile.surrogates.pairMethod ?? ""];
  const files = names.filter((name) => name.startsWith("file:")).map((url) => fileURLToPath(url));
  for (const input of inputs) files.push(...(await filesBehind(input)));
  for (const file of files) for (const piece of fingerprintOf(file)) hash.update(piece);
  return { recordings, digest: hash.digest("hex").slice(0, 32), ...(!options.tuned && { plain: true }) };
}
