import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readAnnotations } from "../../../sources/files/open-recording.js";
import { described, edf, present, range, readAll, saved } from "./writers.js";

const ramp = (label, records = 4, perRecord = 4) => ({
  label,
  records: range(records, (r) => range(perRecord, (n) => r * perRecord + n)),
});
const annotations = (records) => ({ label: "EDF Annotations", records });
const read = (spec, options) => readAll(saved({ "a.edf": edf(spec) }), options);
const withGaps = {
  reserved: "EDF+D",
  signals: [
    ramp("Cz"),
    annotations(["+0.5\x14\x14", "+1.5\x14\x14\0+2\x151.5\x14blink\x14", "+5.5\x14\x14", "+9.5\x14\x14"]),
  ],
};

describe("EDF and BDF", () => {
  it("gives back any digital values, in 16 or 24 bits", () =>
    fc.assert(
      fc.asyncProperty(
        fc.boolean(),
        fc.array(fc.integer({ min: -32768, max: 32767 }), { minLength: 1 }),
        async (bdf, some) => {
          const values = some.map((value) => (bdf ? value * 256 + 255 : value));
          expect((await read({ bdf, signals: [{ label: "Cz", records: [values] }] })).series).toEqual([values]);
        },
      ),
    ));

  it("scales by the header's ranges, also inverted ones", async () => {
    const signal = { label: "Cz", physical: [50, -50], digital: [0, 200], records: [[0, 100, 150]] };
    const { series, channels } = await read({ signals: [signal] });
    expect(series).toEqual([[50, 0, -25]]);
    expect(channels).toEqual([{ label: "Cz", samplingRate: 3, unit: "uV", resolution: 0.5 }]);
  });

  it("gives converter steps, and says so, where the ranges define no scale", async () => {
    const { series, warnings } = await read({ signals: [{ ...ramp("Cz", 1), digital: [0, 0] }] });
    expect(series).toEqual([[0, 1, 2, 3]]);
    expect(warnings).toEqual([expect.stringMatching(/no valid range for Cz/)]);
  });

  it("keeps each channel at its own rate", async () => {
    const { channels, series } = await read({ seconds: 2, signals: [ramp("a", 2, 5), ramp("b", 2, 1)] });
    expect(channels.map(({ samplingRate }) => samplingRate)).toEqual([2.5, 0.5]);
    expect(series).toEqual([range(10), range(2)]);
  });

  it("reads a record far larger than a block", async () => {
    const values = range(300_000, (n) => n % 97);
    const { series } = await read({ signals: [{ label: "Cz", records: [values, values] }, ramp("slow", 2, 3)] });
    expect(series[0].join()).toBe([...values, ...values].join());
    expect(series[1]).toEqual(range(6));
  });

  it("counts the records itself where the header says -1", async () => {
    expect(await read({ count: -1, signals: [ramp("Cz")] })).toMatchObject({
      series: [range(16)],
      durationSeconds: 4,
      warnings: [],
    });
  });

  it.each([
    ["a plain file", (bytes) => bytes],
    ["a gzip file", gzipSync],
  ])("gives the whole records of %s that is cut short, and the byte where the damage begins", async (_, pack) => {
    const { series, warnings } = await readAll(
      saved({ "a.edf": pack(edf({ signals: [ramp("Cz")] }).subarray(0, -3)) }),
    );
    expect(series).toEqual([range(12)]);
    expect(warnings).toEqual([expect.stringMatching(/3 of its 4 records.*byte 536/)]);
  });

  it("numbers duplicate labels, decodes Latin-1, and skips status and dummy channels unless they are named", async () => {
    const spec = { bdf: true, signals: ["Réf", "-", "Réf", "Status", "."].map((label) => ramp(label)) };
    expect((await read(spec)).labels).toEqual(["Réf", "Réf#2"]);
    expect((await read(spec, { channels: ["status", "RÉF#2"] })).labels).toEqual(["Status", "Réf#2"]);
    expect((await described(saved({ a: edf(spec) }))).skipped.map(({ label }) => label)).toEqual(["-", "Status", "."]);
  });

  it("counts gaps and annotations from the first sample", async () => {
    expect(await readAnnotations(saved({ "a.edf": edf(withGaps) }))).toEqual({
      annotations: [{ onset: 1.5, duration: 1.5, text: "blink" }],
      gaps: [
        { start: 2, end: 5 },
        { start: 6, end: 9 },
      ],
      durationSeconds: 10,
    });
  });

  it("gives for any --from and --to the same samples, at the same indices, as reading it all", async () => {
    const paths = [edf(withGaps), gzipSync(edf(withGaps)), edf({ signals: [ramp("Cz", 10)] })].map((a) => saved({ a }));
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...paths),
        fc.nat(39),
        fc.integer({ min: 1, max: 40 }),
        async (path, first, length) => {
          const part = await readAll(path, { fromSeconds: first / 4, toSeconds: (first + length) / 4 });
          const all = Object.entries((await readAll(path)).series[0]);
          expect(Object.entries(part.series[0])).toEqual(all.filter(([n]) => +n >= first && +n < first + length));
        },
      ),
    );
  });

  it("says where the recording ends if --from lies beyond it", async () => {
    await expect(read(withGaps, { fromSeconds: 60 })).rejects.toThrow(/no samples from 60 s on: it ends at 10 s/);
  });

  it.each(["+0", "+99999999999", "damaged"])("joins a record whose start time is %s, with a warning", async (onset) => {
    const signals = [ramp("Cz", 2), annotations(["+0\x14\x14", `${onset}\x14\x14`])];
    const { series, warnings } = await read({ reserved: "EDF+D", signals });
    expect(present(series[0])).toEqual(range(8));
    expect(warnings).toEqual([expect.stringMatching(/record 2, at byte 856/)]);
  });

  it("reads annotations from a file without signals, which cannot be analysed", async () => {
    const path = saved({ "a.edf": edf({ seconds: 0, signals: [annotations(["+0\x14\x14\0+30\x1560\x14W\x14"])] }) });
    expect((await readAnnotations(path)).annotations).toEqual([{ onset: 30, duration: 60, text: "W" }]);
    await expect(readAll(path)).rejects.toThrow(/only annotations/);
  });

  it("lets --rate override one stated rate, with a warning, but not several", async () => {
    const { channels, warnings, series } = await read({ signals: [ramp("Cz")] }, { rate: 8, fromSeconds: 1 });
    expect([channels[0].samplingRate, present(series[0])]).toEqual([8, range(8, (n) => n + 8)]);
    expect(warnings).toEqual([expect.stringMatching(/states 4 Hz/)]);
    await expect(read({ signals: [ramp("a"), ramp("b", 4, 2)] }, { rate: 8 })).rejects.toThrow(/different rates/);
  });

  it.each([
    [{ count: 99_999_999 }, /duration.*above the limit/],
    [{ seconds: 0 }, /byte 244/],
    [{ seconds: "1e-9" }, /outside the limits/],
    [{ signals: range(2, (c) => ({ ...ramp(`c${c}`), perRecord: 99_999_999 })) }, /size of a record.*above the limit/],
    [{ signals: [{ ...ramp("Cz"), perRecord: -4 }] }, /byte 472/],
  ])("refuses an absurd header (%#)", async (spec, message) => {
    await expect(read({ signals: [ramp("Cz")], ...spec })).rejects.toThrow(message);
  });
});
