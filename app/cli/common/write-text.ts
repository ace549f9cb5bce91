import { mkdir } from "node:fs/promises";
import { InputError, messageOf } from "../../../src/model/errors.js";
import { openOutput } from "./output.js";

export async function writeText(path: string | undefined, text: string, inputs: readonly string[]): Promise<void> {
  const output = await openOutput(path, inputs);
  output.stream.write(text);
  await output.close();
}

export async function makeFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true }).catch((error) => {
    throw new InputError(`Cannot make the folder ${folder}: ${messageOf(error)}. Choose another place.`);
  });
}
