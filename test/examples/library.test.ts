import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { run, scratchFolder } from "../support/cli.js";
import { asText, eegNoise } from "../support/signals.js";

async function linesOf(name, ...args) {
  const { status, stdout, stderr } = await run(process.execPath, [`dist/examples/${name}.js`, ...args]);
  expect([status, stderr]).toEqual([0, ""]);
  return stdout.trimEnd().split("\n");
}

it("replay-file prints a line a window", async () => {
  const file = join(scratchFolder(), "a.txt");
  writeFileSync(file, asText(eegNoise(3 * 2048)));
  expect(await linesOf("replay-file", file, "256")).toEqual(Array(3).fill(expect.stringContaining("determinism z")));
});

it("by-hand prints the windows of the simulated rhythm alone", async () => {
  const starts = (await linesOf("by-hand")).map((line) => Number(/^sim2 at (\d+) s/.exec(line)[1]));
  expect(starts.length).toBeGreaterThanOrEqual(3);
  expect(starts.filter((start) => start < 32 || start > 80)).toEqual([]);
});

it("own-measure finds the simulated rhythm time-asymmetric", async () => {
  const lines = await linesOf("own-measure");
  expect(lines).toHaveLength(6);
  expect(lines.slice(3)).toEqual(Array(3).fill(expect.stringMatching(/p 0\.05$/)));
});
