// What users stored with format version 1 must always open. Never rewrite these fixtures.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readRecording, readSavedReadings } from "../../sources/index.js";
import { jsonLines, phasewatch, scratchFolder } from "../support/cli.js";
import { root } from "../support/needs.js";
import { collect } from "../support/signals.js";

const [recording, readings, config] = ["recording.msgpack", "readings.ndjson", "config.json"].map((name) =>
  join(root, "test/fixtures/v1", name),
);

it("a recording opens with every sample that was sent", async () => {
  const chunks = await collect(readRecording(recording));
  const [first, second] = [0, 1].map((c) => chunks.flatMap(({ data }) => [...data[c]]));
  expect(chunks[0].stream.channels).toMatchObject([
    { label: "C3", samplingRate: 64 },
    { label: "C4", samplingRate: 64 },
  ]);
  expect(first).toEqual(Array.from({ length: 640 }, (_, i) => (i === 100 ? Number.NaN : ((i * 37) % 101) - 50)));
  expect(second).toEqual(Array.from({ length: 640 }, (_, i) => i / 10));
});

it("saved readings open whole", async () => {
  const read = [];
  for await (const output of readSavedReadings(readings)) read.push(output);
  const stored = jsonLines(readFileSync(readings, "utf8"));
  expect(new Set(stored.map(({ type }) => type))).toEqual(new Set(["run", "reading", "alarm", "summary"]));
  expect(read.filter(({ type }) => type !== "summary")).toEqual(stored.filter(({ type }) => type !== "summary"));
});

it("saved readings can be compared, scored and reported", async () => {
  const events = join(scratchFolder(), "events.tsv");
  writeFileSync(events, "onset\tduration\teventType\n24\t20\tsz\n");
  const results = await Promise.all([
    phasewatch(["compare", readings]),
    phasewatch(["score", readings, "--events", events]),
    phasewatch(["report", readings, "--out", "-"]),
  ]);
  expect(results.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(results.map(({ stdout }) => stdout)).toEqual(
    ["predictionError", "1 of 1", "<html"].map((text) => expect.stringContaining(text)),
  );
});

it("a config, and the run line that it gave, set every parameter that they name", async () => {
  const runLine = join(scratchFolder(), "run.json");
  const [stored] = jsonLines(readFileSync(readings, "utf8"));
  writeFileSync(runLine, JSON.stringify(stored));
  for (const [file, expected] of [
    [config, JSON.parse(readFileSync(config, "utf8"))],
    [runLine, stored.profile],
  ]) {
    const { stdout } = await phasewatch([
      "analyze",
      recording,
      "--config",
      file,
      "--format",
      "ndjson",
      "--workers",
      "0",
    ]);
    expect(jsonLines(stdout)[0].profile).toMatchObject(expected);
  }
});
