import { createReadStream, open } from "node:fs";
import { Socket } from "node:net";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { InputError } from "../../src/model/errors.js";
import { unreadable } from "./errors.js";
import type { RawInput } from "./input.js";

async function streamOf(path: string, named: boolean): Promise<Readable> {
  if (path === "-") return process.stdin;
  // As a socket, a pipe can be closed while a read waits; as a file it cannot.
  return named ? new Socket({ fd: await promisify(open)(path, "r"), writable: false }) : createReadStream(path);
}

/** Standard input, a named pipe or a device. What is read before the last pass is kept, to be given again. */
export async function pipeInput(path: string, named: boolean): Promise<RawInput> {
  const stream = await streamOf(path, named);
  const incoming: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
  let kept: Buffer[] | undefined = [];
  let last = false;
  let closed = false;

  async function* fromStart(): AsyncGenerator<Buffer> {
    if (!kept) throw new InputError(`${path} is a pipe, and can be read only once.`);
    const earlier = [...kept];
    if (last) kept = undefined;
    yield* earlier;
    try {
      for (let next = await incoming.next(); !next.done; next = await incoming.next()) {
        kept?.push(next.value);
        yield next.value;
      }
    } catch (error) {
      if (!closed) throw unreadable(path, error);
    }
  }

  return {
    piped: true,
    async *bytes(from = 0) {
      let position = 0;
      for await (const piece of fromStart()) {
        if (position + piece.length > from) yield piece.subarray(Math.max(0, from - position));
        position += piece.length;
      }
    },
    lastPass() {
      last = true;
    },
    share: () => 0,
    close() {
      closed = true;
      stream.destroy();
    },
  };
}
