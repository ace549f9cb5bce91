import { openOutput } from "./output.js";
import type { ResultFlags } from "./result-options.js";

export interface Result {
  readonly json: object;
  table(): string;
}

/** Opens the output before the work begins, so that a wrong --out is said at once. */
export async function writeResult(
  { format, out }: ResultFlags,
  inputs: readonly string[],
  work: () => Promise<Result>,
): Promise<void> {
  const output = await openOutput(out, inputs);
  try {
    const result = await work();
    output.stream.write(format === "json" ? `${JSON.stringify(result.json)}\n` : result.table());
  } finally {
    await output.close();
  }
}
