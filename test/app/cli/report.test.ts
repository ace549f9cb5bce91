import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { phasewatch, scratchFolder } from "../../support/cli.js";
import { ndjson, reading, runLine, tested } from "../../support/readings.js";

const LINES = [runLine(), reading("night.edf", 0, { predictionError: tested(0) })];
const EVENTS = "onset\tduration\teventType\n2\t3\tsz\n";

function folderWith(files) {
  const cwd = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  const report = (args, options) => phasewatch(["report", ...args], { cwd, ...options });
  return { report, read: (name) => readFileSync(join(cwd, name), "utf8"), has: (name) => existsSync(join(cwd, name)) };
}

describe("phasewatch report", () => {
  it("writes a page beside the readings, with the marked seizures and uPlot's licence", async () => {
    const { report, read } = folderWith({ "night.ndjson": ndjson(LINES), "marks.tsv": EVENTS });
    const result = await report(["night.ndjson", "--events", "marks.tsv"]);
    expect(result).toEqual({ status: 0, stdout: "", stderr: "wrote night.html\n" });
    expect(read("night.html")).toMatch(/until 0:05 \(3 s\)[\s\S]*Copyright \(c\) \d+ Leon Sorokin/);
  });

  it("reads standard input and writes standard output", async () => {
    const { stdout } = await folderWith({}).report(["-", "--out", "-"], { input: ndjson(LINES) });
    expect(stdout).toMatch(/^<!doctype html>[\s\S]*<h1>night.edf<\/h1>[\s\S]*<\/html>\n$/);
  });

  it("marks a table's seizures only in the recording that it is named after, and warns of the others", async () => {
    const readings = ndjson([...LINES, reading("day.edf", 0, {}, { status: "flat" })]);
    const { report, read } = folderWith({ "all.ndjson": readings, "night.events.tsv": EVENTS });
    const { status, stderr } = await report(["all.ndjson", "--events", "night.events.tsv"]);
    expect([status, stderr]).toEqual([0, expect.stringContaining("warning: day.edf has no events")]);
    expect(read("all.html").match(/until 0:05/g)).toHaveLength(1);
  });

  it("reports a bad input among several, and still shows the rest", async () => {
    const { report, read } = folderWith({ "night.ndjson": ndjson(LINES) });
    const { status, stderr } = await report(["absent.ndjson", "night.ndjson", "--out", "all.html"]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .*absent.ndjson.*\nwrote all.html\n$/)]);
    expect(read("all.html")).toContain("<h1>night.edf</h1>");
  });

  it.each(["night.ndjson", "marks.tsv"])("refuses to overwrite %s", async (out) => {
    const files = { "night.ndjson": ndjson(LINES), "marks.tsv": EVENTS };
    const { report, read } = folderWith(files);
    const { status } = await report(["night.ndjson", "--events", "marks.tsv", "--out", out]);
    expect([status, read(out)]).toEqual([2, files[out]]);
  });

  it.each([
    ["readings without a window", ndjson([runLine()]), [], /no readings/],
    ["a file that holds no readings", "1\n2\n", [], /line 1/],
    ["missing events", ndjson(LINES), ["--events", "absent.tsv"], /absent\.tsv/],
  ])("says in one line what is wrong with %s, and writes nothing", async (_, text, args, message) => {
    const { report, has } = folderWith({ "in.ndjson": text });
    const { status, stderr } = await report(["in.ndjson", ...args]);
    expect([status, stderr.trim().split("\n"), has("in.html")]).toEqual([1, [expect.stringMatching(message)], false]);
  });
});
