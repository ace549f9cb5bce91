import { expect, it } from "vitest";
import { run } from "../support/cli.js";
import { noStudies } from "../support/needs.js";

it.skipIf(noStudies)(
  "shows that the determinism rule beats chance on simulated EEG, and the line-length rule does not",
  {
    timeout: 300_000,
  },
  async () => {
    const { status, stdout, stderr } = await run(process.execPath, ["dist/examples/anticipation.js"]);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/^determinism: 5 of 5 .*: beats chance$/m);
    expect(stdout).toMatch(/^line length: .*: does not beat chance$/m);
  },
);
