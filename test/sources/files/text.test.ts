import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { described, present, range, readAll, saved } from "./writers.js";

const read = (content, options = { rate: 100 }) => readAll(saved({ "a.csv": content }), options);
const table = (rows, delimiter = ",") => `${rows.map((row) => row.join(delimiter)).join("\n")}\n`;
const wave = (n) => Math.round(4000 * Math.sin(n * 1.3)) / 100 + 0;

const SERIES = [range(40, (n) => wave(n + 1)), range(40, (n) => 1000.25 - 97 * ((n * n) % 31))];
const BODY = table(range(40, (n) => SERIES.map((series) => series[n])));
const CLEAN = `Fp1,Réf\n${BODY}`;
const commas = (delimiter) => CLEAN.replaceAll(",", delimiter).replaceAll(".", ",");
const quoted = (text, cell) => text.replace(cell, '"$&"');

describe("text as people save it", () => {
  it.each([
    ["nothing special", CLEAN],
    ["a byte-order mark", `\ufeff${CLEAN}`],
    ["UTF-16", iconv.encode(CLEAN, "utf-16le", { addBOM: true })],
    ["UTF-16 without a mark", iconv.encode(CLEAN, "utf-16be")],
    ["UTF-32", iconv.encode(CLEAN, "utf-32le", { addBOM: true })],
    ["a legacy code page", iconv.encode(CLEAN, "windows-1252")],
    ["CR LF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["CR CR LF", CLEAN.replaceAll("\n", "\r\r\n")],
    ["no last line end", CLEAN.trim()],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["padding", CLEAN.replace(/[^,\n]+,?/g, (cell) => cell.replace(",", "").padStart(12))],
    ["a comma and a tab", CLEAN.replaceAll(",", ",\t")],
    ["a delimiter at each line's end", CLEAN.replaceAll("\n", ",\n")],
    ["semicolons and decimal commas", commas(";")],
    ["tabs and decimal commas", commas("\t")],
    ["spaces and decimal commas", commas(" ")],
    ["quoted decimal commas", quoted(commas(";"), /[^;\n]+/g).replaceAll(";", ",")],
    ["grouped thousands", commas(";").replace(/(\d)(\d{3},)/g, "$1.$2")],
    ["typographic and trailing minus signs", CLEAN.replace("-", "−").replace(/-([\d.]+)/, "$1-")],
    ["quotes", quoted(CLEAN, /[^,\n]+/g)],
    ["a title", `Night 3\n2024-01-02\n\n${CLEAN}`],
    ["comments", `# gain 24\n% filter: none\n${CLEAN.replace("\n", "\n# begins\n")}// end\n`],
    ["a header in a comment", `# ${CLEAN}`],
    ["a row of units", CLEAN.replace("\n", "\nuV,uV\n")],
    ["single quotes around labels and units", `'Fp1','Réf'\n'uV','uV'\n${BODY}`],
    ["a row of dashes", CLEAN.replace("\n", "\n-,-\n")],
    ["a line for Excel", `sep=;\n${commas(";")}`],
    ["empty rows", `\n${CLEAN.replaceAll("\n", "\n\n")},\n,\n`],
    ["a footer", `${CLEAN}Total,12\nEnd of export\n`],
    ["gzip", gzipSync(CLEAN)],
    ["a row a channel", table(["Fp1", "Réf"].map((label, c) => [label, ...range(400, (n) => SERIES[c][n % 40])]))],
  ])("gives the clean file's samples with %s", async (title, content) => {
    const { labels, series } = await read(content);
    expect(labels).toEqual(["Fp1", "Réf"]);
    expect(title === "a row a channel" ? series.map((one) => one.slice(360)) : series).toEqual(SERIES);
  });

  it("reads back any numbers, whatever the delimiter, decimal mark and line end", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(
          fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
          { minLength: 1, maxLength: 15 },
        ),
        fc.constantFrom([",", "."], [";", "."], [";", ","], ["\t", ","], [" ", "."]),
        fc.constantFrom("\n", "\r\n", "\r"),
        async (values, [delimiter, decimal], end) => {
          const text = table([["a", "b"], ...values.map((value) => [value, 0.5])], delimiter);
          const { series } = await read(text.replaceAll(".", decimal).replaceAll("\n", end));
          expect(series).toEqual([values, values.map(() => 0.5)]);
        },
      ),
    ));

  it("gives the same samples wherever a read ends", async () => {
    const values = range(30_000, wave);
    for (const padding of range(7)) {
      const { series, warnings } = await read(`#${"é".repeat(padding)}\r\n${values.join("\r\n")}`);
      expect([series[0].join(), warnings]).toEqual([values.join(), []]);
    }
  });

  it("tells a code page of another script, and takes --encoding for one it cannot tell", async () => {
    expect((await read(iconv.encode(`Лобный,Затылочный\n${BODY}`, "windows-1251"))).labels).toEqual([
      "Лобный",
      "Затылочный",
    ]);
    const czech = iconv.encode(`Čelo,Týl\n${BODY}`, "windows-1250");
    expect((await read(czech)).warnings).toEqual([expect.stringMatching(/--encoding/)]);
    expect((await read(czech, { rate: 1, encoding: "windows-1250" })).labels).toEqual(["Čelo", "Týl"]);
    await expect(read(czech, { encoding: "klingon" })).rejects.toThrow(/no encoding klingon/);
  });

  it("asks whether 12,5 is one column or two, unless the file shows it", async () => {
    const text = "12,5\n-3,25\n7,75\n";
    await expect(read(text)).rejects.toThrow(/--decimal comma for one, or --delimiter comma for two/);
    expect((await read(text, { rate: 1, decimal: "," })).series).toEqual([[12.5, -3.25, 7.75]]);
    expect((await read(text, { rate: 1, delimiter: "," })).series[1]).toEqual([5, 25, 75]);
    expect((await read(`${text}1,05\n`)).series).toEqual([[12.5, -3.25, 7.75, 1.05]]);
    expect((await read(`Cz\n${text}`)).series).toEqual([[12.5, -3.25, 7.75]]);
    expect((await read(`C3,C4\n${text}`)).series).toHaveLength(2);
  });

  it("asks whether 1,234 is a fraction or thousands", async () => {
    const text = "a\tb\n1,234\t870\n2,500\t-1,100\n";
    await expect(read(text)).rejects.toThrow(/--decimal comma or --decimal point/);
    expect((await read(text, { rate: 1, decimal: "." })).series[0]).toEqual([1234, 2500]);
  });

  it("takes empty cells and NaN for lost samples, in their own channel alone", async () => {
    const { series, warnings } = await read("a,b\n,1.5\nNaN,2\n#N/A,3\n4, \n5,6\n");
    const lost = Number.NaN;
    expect([series, warnings]).toEqual([
      [
        [lost, lost, lost, 4, 5],
        [1.5, 2, 3, lost, 6],
      ],
      [],
    ]);
  });

  it("keeps a channel without a label that is lost in all of the first rows", async () => {
    const { series } = await read(table(range(1500, (n) => [wave(n), n < 1200 ? "" : 7, n < 1200 ? "NaN" : 8])));
    expect(series.map((one) => one[1499])).toEqual([wave(1499), 7, 8]);
  });

  it("skips an empty row in one column and says so, or takes it for a lost sample", async () => {
    expect(await read("5\n\n7\n")).toMatchObject({
      series: [[5, 7]],
      warnings: [expect.stringMatching(/line 2 .*--empty-rows lost/)],
    });
    expect(await read("5\n\n7\n", { rate: 1, emptyRows: "skip" })).toMatchObject({ series: [[5, 7]], warnings: [] });
    expect((await read("5\n\n7\n", { rate: 1, emptyRows: "lost" })).series).toEqual([[5, Number.NaN, 7]]);
    expect((await read('5\n""\n7\n')).series).toEqual([[5, Number.NaN, 7]]);
  });

  it.each([
    ["text in a cell", "7.5,x", [7.5, Number.NaN], /line 42 has text/],
    ["a line of text", "buffer overrun", [Number.NaN, Number.NaN], /line 42 has text/],
    ["too many cells", "7,5,8,5", [Number.NaN, Number.NaN], /line 42 does not have/],
    ["too few cells", "7.5", [7.5, Number.NaN], /line 42 has too few/],
    ["a stray quote", '"7.5,8', [Number.NaN, 8], /line 42 has text/],
    ["a second header", "Fp1,Réf", [undefined, undefined], /line 42 repeats the header/],
  ])("names the line with %s, and keeps every other sample in its place", async (_, line, values, warning) => {
    const { series, warnings } = await read(`${CLEAN}${line}\n${BODY}`);
    expect(series).toEqual(SERIES.map((one, c) => [...one, values[c], ...one]));
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  it("does not take a damaged first row for the header", async () => {
    for (const cell of ["#DIV/0!", "about 3"]) {
      const { labels, series } = await read(`a,b\n${cell},1.5\n${BODY}`);
      expect([labels, series[1][0]]).toEqual([["a", "b"], 1.5]);
    }
  });

  it("leaves out a last line that is cut short, and reads damaged gzip up to the damage", async () => {
    expect(await read(`${CLEAN}12.`)).toMatchObject({
      series: SERIES,
      warnings: [expect.stringMatching(/line 42 is cut short/)],
    });
    const values = range(20_000, wave);
    const packed = gzipSync(values.join("\n"));
    const { series, warnings } = await read(packed.subarray(0, packed.length / 2));
    expect(series[0].length).toBeGreaterThan(5000);
    expect(series[0].join()).toBe(values.slice(0, series[0].length).join());
    expect(warnings[0]).toMatch(/gzip data is damaged near byte/);
  });

  it.each(["Patient: Erika Muster", "Erika Muster\n", "# Erika Muster", "born 1964-08-12"])(
    "takes no label from the title %j",
    async (title) => {
      expect((await read(`${title}\n${SERIES[0].join("\n")}`)).labels).toEqual(["ch1"]);
    },
  );

  it("takes no labels from a line about the patient", async () => {
    for (const line of ["Patient,Erika Muster", "Erika Muster,12.08.1964", "Erika Muster,born 1964"]) {
      expect((await read(`${line}\n${BODY}`)).labels).toEqual(["ch1", "ch2"]);
    }
  });
});

describe("columns and rates", () => {
  const timed = (label, stamp, length = 600) => table([[label, "Cz"], ...range(length, (n) => [stamp(n), wave(n)])]);
  const iso = (ms) => new Date(ms).toISOString();
  const beforeMidnight = Date.UTC(2024, 0, 1, 23, 59, 59);

  it("asks for a rate that nothing tells, but still says what the file holds", async () => {
    await expect(read("1\n2\n", {})).rejects.toThrow(
      "a.csv has no sampling rate. Pass it with --rate, for example --rate 173.61.",
    );
    expect((await described(saved({ a: "1\n2\n" }))).channels).toMatchObject([
      { samplingRate: null, samples: 2, mean: 1.5 },
    ]);
  });

  it.each([
    ["seconds, rounded", "time", (n) => (n / 256).toFixed(3), 256],
    ["seconds at a fractional rate", "t", (n) => (n / 173.61).toFixed(6), 173.61],
    ["stated milliseconds", "Time (ms)", (n) => n, 1000],
    ["unstated milliseconds", "timer", (n) => 4 * n, 250],
    ["Unix milliseconds in bursts", "x", (n) => 1.7e12 + 40 * Math.floor(n / 10), 250],
    ["dates and times", "when", (n) => iso(beforeMidnight + 5 * n), 200],
    ["times of day across midnight", "clock", (n) => iso(beforeMidnight + 5 * n).slice(11, 23), 200],
    ["whole seconds", "clock", (n) => iso(beforeMidnight + 20 * n + 300).slice(11, 19), 50],
  ])("infers and announces the rate from %s", async (_, label, stamp, rate) => {
    const { channels, series, warnings } = await read(timed(label, stamp), {});
    expect(channels).toEqual([{ label: "Cz", samplingRate: rate }]);
    expect(series).toEqual([range(600, wave)]);
    expect(warnings.at(-1)).toContain(`${rate} Hz, inferred from its time stamps`);
  });

  it.each(["# Sampling rate: 250 Hz", "fs = 0,25 kHz", "Sample Rate (Hz),250"])(
    "lets %j win over time stamps, and --rate over both",
    async (line) => {
      const text = `${line}\n${timed("time", (n) => n / 200)}`;
      expect(await read(text, {})).toMatchObject({
        channels: [{ samplingRate: 250 }],
        warnings: [expect.stringMatching(/about 200 Hz/)],
      });
      expect((await read(text, { rate: 128 })).channels[0].samplingRate).toBe(128);
    },
  );

  it("makes a gap of one missing row on an even clock, and of a long step on an uneven one", async () => {
    const gaps = async (stamp) => (await described(saved({ a: timed("time", stamp, 3000) }))).gaps;
    expect(await gaps((n) => (n < 100 ? n : n + 1) / 100)).toEqual([{ start: 1, end: 1.01 }]);
    expect(await gaps((n) => (n < 100 ? n : n + 300) / 100 + [0, 0.008][(n % 3) >> 1])).toEqual([{ start: 1, end: 4 }]);
  });

  it.each([-50, 1e9])("breaks the series where the clock jumps by %d s", async (jump) => {
    const { series, warnings } = await read(
      timed("time", (n) => n / 100 + (n < 400 ? 0 : jump)),
      {},
    );
    expect([series[0].length, present(series[0]).length]).toEqual([601, 600]);
    expect(warnings.at(-1)).toMatch(/line 402 has a time stamp that jumps/);
  });

  it("lists counters, markers and motion, gives markers as annotations, and reads such a column when named", async () => {
    const rows = range(50, (n) => [n, wave(n), wave(n + 9), n === 10 || n === 11 ? "eyes shut" : "", 88]);
    const path = saved({ a: table([["", "Cz (uV)", "Accel X", "Event", "Battery"], ...rows]) });
    const { channels, skipped, annotations } = await described(path, { rate: 100 });
    expect(channels).toMatchObject([{ label: "Cz (uV)", unit: "uV" }]);
    expect(skipped.map(({ reason }) => reason)).toEqual(["a counter", "motion", "not raw EEG", "markers"]);
    expect(annotations).toEqual([{ onset: 0.1, duration: 0, text: "eyes shut" }]);
    expect((await readAll(path, { rate: 100, channels: ["accel x", "cz"] })).labels).toEqual(["Accel X", "Cz (uV)"]);
  });

  it("says when it takes a column without a label for time", async () => {
    const { labels, warnings } = await read(table(range(50, (n) => [n / 100, wave(n)])), {});
    expect([labels, warnings[0]]).toEqual([["ch1"], expect.stringMatching(/column1 is taken for time stamps/)]);
  });
});

describe("device exports", () => {
  const eeg = (n, count) => range(count, (c) => wave(n + c));
  const rows = (row) => table(range(300, row));

  it.each([
    ["OpenBCI text", `%OpenBCI Raw EEG Data\n%Sample Rate = 200.0 Hz\n${rows((n) => [n, ...eeg(n, 7)])}`, 4, 200],
    ["BrainFlow CSV", rows((n) => [n % 256, ...eeg(n, 29), 1.7e9 + n / 125, 0]).replaceAll(",", "\t"), 16, 125],
    ["Neurosity CSV", rows((n) => [n % 32, ...eeg(n, 8), "", Math.round(1.7e12 + n * 3.906)]), 8, 256],
    [
      "Mind Monitor CSV",
      `TimeStamp,Delta_TP9,RAW_TP9,RAW_AF7,Elements\n${rows((n) => [new Date(n * 3.906).toISOString(), 1, ...eeg(n, 2)])}1970-01-01T00:00:01.170Z,,,,/muse/elements/blink\n`,
      2,
      256,
    ],
    [
      "Emotiv CSV",
      `title:a, headset type:EPOCX, sampling rate:eeg_256;mot_32\nTimestamp,EEG.Counter,EEG.AF3,EEG.Pz,EEG.RawCq,CQ.AF3\n${rows((n) => [1.7e9 + n / 256, n, ...eeg(n, 4)])}`,
      2,
      256,
    ],
    [
      "Emotiv CSV",
      `title:a, sampling:128, subject:b, labels:COUNTER INTERPOLATED AF3 T7 RAW_CQ GYROX, chan:6, units:emotiv\n${rows((n) => [n, 0, ...eeg(n, 4)])}`,
      2,
      128,
    ],
  ])("finds the EEG and its rate in %s (%#)", async (format, text, count, samplingRate) => {
    const recording = await read(text, {});
    expect(recording).toMatchObject({ format, channels: range(count, () => ({ samplingRate, unit: "uV" })) });
    expect(recording.series).toEqual(range(count, (c) => range(300, (n) => wave(n + c))));
  });

  it("says how to convert an OpenBCI log in hexadecimal", async () => {
    await expect(read(`0A${",FF01A3".repeat(8)}\n`.repeat(9))).rejects.toThrow(/hexadecimal/);
  });
});
