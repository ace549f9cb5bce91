import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readSavedReadings } from "../../sources/saved-readings.js";
import { scratchFolder } from "../support/cli.js";
import { ndjson, reading, runLine, tested, upTo } from "../support/readings.js";

async function read(content) {
  const path = join(scratchFolder(), "saved.ndjson");
  writeFileSync(path, content);
  const [outputs, warnings] = [[], []];
  for await (const output of readSavedReadings(path, { onWarning: (message) => warnings.push(message) }))
    outputs.push(output);
  return { outputs, warnings };
}

const alarm = { type: "alarm", source: "a", time: 8, channels: ["Cz"], reason: "why" };
const LINES = [
  runLine(),
  ...upTo(400).map((w) => reading("Zoë\u2028脳.edf", w, { m: tested(w) }, { novel: 1 })),
  alarm,
];
const TEXT = ndjson(LINES);
const windows = `\ufeff${TEXT.replaceAll("\n", "\r\n")}`;

describe("readSavedReadings", () => {
  it.each([
    ["as written", TEXT],
    ["without a last line end", TEXT.trimEnd()],
    ["with a byte order mark and CRLF", windows],
    ["as PowerShell redirects them", Buffer.from(windows, "utf16le")],
    ["in big-endian UTF-16", Buffer.from(windows, "utf16le").swap16()],
    ["packed with gzip", gzipSync(TEXT)],
    ["among empty lines and lines of other types", `{"type":"hello"}\n\n${TEXT}{"type":"summary"}\n \n`],
  ])("reads readings %s", async (_, content) => {
    expect(await read(content)).toEqual({ outputs: LINES, warnings: [] });
  });

  it("warns of a torn last line, and gives all before it", async () => {
    const { outputs, warnings } = await read(TEXT.slice(0, -9));
    expect(outputs).toEqual(LINES.slice(0, -1));
    expect(warnings).toEqual([expect.stringContaining("line 402, the last, is cut off")]);
  });

  it("fills in the times that other programs leave out", async () => {
    const { outputs } = await read('{"type":"reading","source":"a","channel":"b","start":1,"end":9,"status":"flat"}');
    expect(outputs).toMatchObject([{ gridStart: 1, availableAt: 9, channelCount: 1, measures: {} }]);
  });

  it.each([
    ["a CSV", "source,channel\na,b\n", /line 1 is not JSON.*--format ndjson/],
    ["a recording", "12\n13\n", /line 1 is not a line of saved readings/],
    ["an empty file", "", /holds no readings/],
    ["a newer format", ndjson([{ ...runLine(), version: 2 }]), /line 1 has format version 2.*Update/],
    ["a torn line in the middle", `${ndjson([runLine()])}{"type":\n${TEXT}`, /line 2 is not whole JSON/],
    ["a wrong field", ndjson([runLine(), reading("a", 0, { m: { value: "1" } })]), /line 2 .*"measures.m.value"/],
  ])("refuses %s", async (_, content, message) => {
    await expect(read(content)).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
  });
});
