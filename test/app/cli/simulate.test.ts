import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { phasewatch, scratchFolder } from "../../support/cli.js";

it("writes a recording that is read without options, and whose marked seizure is found where it is", async () => {
  const cwd = scratchFolder();
  await phasewatch(["simulate", "a.csv", "--seed", "7"], { cwd });
  const { stdout, stderr } = await phasewatch(["detect", "a.csv", "--out", "found", "--json"], { cwd });
  expect(stderr).toBe("");
  const [{ durationSeconds, seizures }] = JSON.parse(stdout).recordings;
  expect(durationSeconds).toBe(360);
  expect(seizures.map(({ channels }) => channels.toSorted())).toEqual([["C3", "F7", "T7"]]);
  expect(Math.abs(seizures[0].onset - 200)).toBeLessThanOrEqual(8);
  expect(readFileSync(join(cwd, "a.events.tsv"), "utf8")).toContain("200.00\t64.00\tsz");
});

it.each(["a.csv", "a.events.tsv"])("writes nothing when %s exists", async (name) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, name), "mine");
  expect(await phasewatch(["simulate", "a.csv"], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${name} exists`),
  });
  expect(readFileSync(join(cwd, name), "utf8")).toBe("mine");
  expect(["a.csv", "a.events.tsv"].filter((each) => existsSync(join(cwd, each)))).toEqual([name]);
});

it("refuses a name that promises another format", async () => {
  const { status, stderr } = await phasewatch(["simulate", "a.edf"], { cwd: scratchFolder() });
  expect([status, stderr]).toEqual([2, expect.stringContaining("must end in .csv")]);
});
