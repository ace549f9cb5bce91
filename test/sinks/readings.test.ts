import { PassThrough } from "node:stream";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { csvSink } from "../../sinks/csv.js";
import { ndjsonSink } from "../../sinks/ndjson.js";
import { channelRow } from "../../sinks/terminal/channel-row.js";
import { liveTable } from "../../sinks/terminal/live-table.js";
import { sparkline } from "../../sinks/terminal/sparkline.js";
import { terminalSink } from "../../sinks/terminal/terminal-sink.js";
import { reading, runLine, tested } from "../support/readings.js";

function written(makeSink, outputs) {
  const stream = new PassThrough({ encoding: "utf8" });
  const sink = makeSink(stream);
  for (const output of outputs) sink.next(output);
  sink.complete();
  return stream.read();
}

const indicator = (p, rollingP) => ({
  z: 3,
  p,
  rolling: { score: 3, rejected: 4, windows: 8, chance: 0.05, p: rollingP },
});
const measured = (window, p, more) =>
  reading(
    "a.edf",
    window,
    { predictionError: tested(0), lineLength: { value: 2.5 } },
    { determinism: indicator(p, 0.001), nonlinearity: indicator(0.5, 0.5), ...more },
  );
const flat = reading("a.edf", 0, {}, { status: "flat", reason: "every sample is 0" });
const HOSTILE = '=1+1,"x"\u001b[2J\u009b';

describe("CSV", () => {
  it("has all columns even when the first windows were not measured", () => {
    const rows = parse(written(csvSink, [runLine(), flat, measured(1, 0.025)]), { columns: true });
    expect(rows).toMatchObject([
      { status: "flat", reason: "every sample is 0", predictionError: "" },
      {
        start: "8",
        predictionError: "0",
        "predictionError.p": "0.025",
        lineLength: "2.5",
        "determinism.rolling.rejected": "4",
      },
    ]);
    expect(parse(written(csvSink, [flat]), { columns: true })).toHaveLength(1);
  });

  it("keeps a label text for spreadsheets and terminals", () => {
    const [row] = parse(written(csvSink, [measured(0, 1, { channel: HOSTILE })]), { columns: true });
    expect(row.channel).toBe(`'=1+1,"x"\\u001b[2J\\u009b`);
  });
});

it("NDJSON keeps every value, and no raw control character", () => {
  const original = measured(0, 1, { channel: HOSTILE });
  const text = written(ndjsonSink, [original]);
  expect(JSON.parse(text)).toEqual(original);
  expect(text.trimEnd()).not.toMatch(/\p{Cc}/u);
});

describe("the terminal sink", () => {
  it("writes a plain line a reading or alarm when there is no terminal", () => {
    const alarm = { type: "alarm", source: "a.edf", time: 3018, channels: ["Cz"], reason: "why" };
    expect(written(terminalSink, [runLine(), flat, measured(1, 0.025), alarm]).split("\n")).toEqual([
      "a.edf  Cz  0.0-8.0 s  [flat: every sample is 0]",
      expect.stringMatching(/8.0-16.0 s {2}determinism z {2}3.0 p 0.025 \(4 of last 8\).* deterministic$/),
      "ALARM at 50:18 (3018 s) in a.edf, on Cz: why",
      "",
    ]);
  });

  it("judges a recording by all its windows, and a live stream by the last ones", () => {
    const readings = [flat, ...[0.025, 0.5, 0.5, 0.5].map((p, window) => measured(window + 1, p))];
    const [whole, live] = [false, true].map((isLive) => {
      const row = channelRow(flat, 6, isLive);
      for (const each of readings) row.add(each);
      return row.cells();
    });
    expect(whole).toEqual(["Cz", "·▄▄▄▄ ", "1/4", "·▄▄▄▄ ", "0/4", "like linear noise; 1 unmeasured"]);
    expect([live[2], live[5]]).toEqual(["4/8", "deterministic"]);
  });

  it("ends with a row a channel, with labels as text", () => {
    let text = "";
    const table = liveTable({ columns: 80, rows: 24, write: (more) => (text += more) }, false);
    for (const channel of ["Cz", HOSTILE, "Cz"]) table.add(measured(0, 1, { channel }));
    table.finish();
    expect(text.trimEnd().split("\n")).toHaveLength(4);
    expect(text).not.toContain("\u001b[2J");
  });

  it("squeezes a long recording into a sparkline without losing its peak", () => {
    const line = sparkline(4, false);
    for (let window = 0; window < 64; window++) line.add(window === 37 ? 9 : 0);
    expect(line.draw()).toBe("▁▁█▁");
  });
});
