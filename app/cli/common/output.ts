import {
  closeSync,
  fstatSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { codeOf, InputError, messageOf, UsageError } from "../../../src/model/errors.js";

export interface OpenOutput {
  readonly stream: Writable;
  /** Returns once what was written to a file would outlast a power cut. */
  sync(): void;
  /** Resolves once all is written, and rejects if some of it could not be. */
  close(): Promise<void>;
}

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "its folder does not exist",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

export function cannotWrite(path: string, error: unknown): InputError {
  return new InputError(
    `Cannot write ${path}: ${CAUSES[codeOf(error) ?? ""] ?? messageOf(error)}. Choose another place.`,
  );
}

export function statOf(path: string): Stats | undefined {
  try {
    return path === "-" ? fstatSync(0) : statSync(path);
  } catch {
    return undefined;
  }
}

/** Compares the files themselves, so that a link or another spelling of the path is caught too. */
export function refuseToOverwrite(path: string, protectedPaths: readonly string[]): void {
  const target = statOf(path);
  if (!target?.isFile()) return;
  const isTarget = (other?: Stats): boolean => other?.dev === target.dev && other.ino === target.ino;
  if (protectedPaths.map(statOf).some(isTarget))
    throw new UsageError(`${path} is an input, and would be overwritten. Choose another name.`);
}

/** Unless it is appended to, the file is emptied by the first write, so a run that fails at once leaves earlier results alone. */
function openFile(path: string, append: boolean): OpenOutput {
  const existed = statOf(path) !== undefined;
  const file = openSync(path, "a");
  let written = false;
  const stream = new Writable({
    write(bytes: Buffer, _encoding, done) {
      try {
        if (!written && !append && fstatSync(file).isFile()) ftruncateSync(file);
        written = true;
        writeFileSync(file, bytes);
        done();
      } catch (error) {
        done(cannotWrite(path, error));
      }
    },
  });
  const ended = finished(stream).finally(() => {
    closeSync(file);
    if (!written && !existed) rmSync(path, { force: true });
  });
  // The failure is reported by `close`.
  ended.catch(() => {});
  return {
    stream,
    sync() {
      if (stream.writable && fstatSync(file).isFile()) fsyncSync(file);
    },
    close() {
      stream.end();
      return ended;
    },
  };
}

/** Opens a file to write, or standard output if there is no path. */
export async function openOutput(
  path: string | undefined,
  protectedPaths: readonly string[] = [],
  { append = false } = {},
): Promise<OpenOutput> {
  if (path === undefined || path === "-") return { stream: process.stdout, sync() {}, close: () => Promise.resolve() };
  refuseToOverwrite(path, protectedPaths);
  try {
    return openFile(path, append);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}
