import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { phasewatch, scratchFolder } from "../../support/cli.js";
import { noShared, shared } from "../../support/needs.js";
import { simulatedTable } from "../../support/signals.js";

const rowsOf = (...path) =>
  readFileSync(join(...path), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split("\t"));

it("mirrors a tree in SzCORE files that state each recording's whole length, and tells unwatched from calm", async () => {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "in/sub-01/eeg"), { recursive: true });
  for (const [name, seconds, onset] of [
    ["ill", 147, 60],
    ["calm", 75, null],
    ["brief", 30, null],
  ])
    writeFileSync(join(cwd, `in/sub-01/eeg/${name}_eeg.csv`), await simulatedTable(["F3", "F4"], seconds, onset));
  const { status, stdout } = await phasewatch(["detect", "in", "--out", "out"], { cwd });
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /brief_eeg.csv: not watched.*\n.*calm_eeg.csv: no alarm was raised.*\n.*ill_eeg.csv: 1 possible seizure/,
  );
  expect(rowsOf(cwd, "out/sub-01/eeg/calm_events.tsv")).toEqual([
    ["0.00", "75.00", "bckg", "n/a", "n/a", "n/a", "75.00"],
  ]);
  const [[onset, duration, type, confidence, channels, , length], ...more] = rowsOf(
    cwd,
    "out/sub-01/eeg/ill_events.tsv",
  );
  expect([type, channels.split(",").sort(), length, more]).toEqual(["sz", ["F3", "F4"], "147.00", []]);
  expect([Math.abs(onset - 64) <= 8, Math.abs(duration - 36) <= 12, confidence > 0.5]).toEqual([true, true, true]);
});

it("overwrites no marks beside a recording", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "a_eeg.csv"), await simulatedTable(["Cz"], 10));
  writeFileSync(join(cwd, "a_events.tsv"), "mine");
  expect((await phasewatch(["detect", "a_eeg.csv", "--out", "."], { cwd })).status).toBe(2);
  expect(readFileSync(join(cwd, "a_events.tsv"), "utf8")).toBe("mine");
});

it.skipIf(noShared)("finds the seizure at 2996 s in an hour of one channel, and nothing else", async () => {
  const out = scratchFolder();
  const { stdout } = await phasewatch(["detect", shared("data/seizures/chb01_03_T8-P8.edf"), "--out", out, "--json"]);
  const [{ alarmTime }, ...more] = JSON.parse(stdout).recordings[0].seizures;
  expect([alarmTime > 2996 && alarmTime < 3016, more]).toEqual([true, []]);
});
