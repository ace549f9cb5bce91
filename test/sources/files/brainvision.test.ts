import { describe, expect, it } from "vitest";
import { bytesOf, described, present, range, readAll, saved, vhdr } from "./writers.js";

const BINARY = { DataFormat: "BINARY" };
const VECTORIZED = { DataOrientation: "VECTORIZED" };
const binary = (type, more = "") => `[Binary Infos]\nBinaryFormat=${type}\n${more}`;
const INT_16 = binary("INT_16");
const FRAMES = [2, 10, -4, 20, 6, -30];
const EXPECTED = [
  [1, -2, 3],
  [20, 40, -60],
];
const frames = () => bytesOf(Int16Array.from(FRAMES));

describe("BrainVision", () => {
  it.each([
    ["multiplexed 16-bit", vhdr(BINARY, INT_16), frames()],
    ["big-endian", vhdr(BINARY, binary("INT_16", "UseBigEndianOrder=YES")), frames().swap16()],
    ["32-bit", vhdr(BINARY, binary("INT_32")), bytesOf(Int32Array.from(FRAMES))],
    [
      "vectorised float",
      vhdr({ ...BINARY, ...VECTORIZED }, binary("IEEE_FLOAT_32")),
      bytesOf(Float32Array.of(2, -4, 6, 10, 20, -30)),
    ],
    [
      "multiplexed ASCII",
      vhdr({}, "[ASCII Infos]\nDecimalSymbol=,\nSkipLines=1"),
      "Fp1 Cz\r\n2,0 10\r\n-4 20\r\n6 -30,0\r\n",
    ],
    ["vectorised ASCII", vhdr(VECTORIZED, "[ASCII Infos]\nSkipColumns=1"), "Fp1  2.0 -4 6\r\nCz 10 20 -30"],
  ])("reads %s data", async (_, header, data) => {
    const { series, channels, warnings } = await readAll(saved({ "a.vhdr": header, "a.eeg": data }));
    expect([series, warnings]).toEqual([EXPECTED, []]);
    expect(channels).toMatchObject([
      { label: "Fp1", unit: "µV", samplingRate: 250 },
      { label: "Cz", unit: "mV", samplingRate: 250 },
    ]);
  });

  it("reads vectorised ASCII lines that are longer than one read", async () => {
    const values = range(20_000, (n) => n * 2);
    const { series } = await readAll(saved({ "a.vhdr": vhdr(VECTORIZED), "a.eeg": `${values.join(" ")}\n`.repeat(2) }));
    expect(series.map(String)).toEqual([range(20_000), range(20_000, (n) => n * 4)].map(String));
  });

  it("does not take samples that look like gzip for gzip", async () => {
    const { series } = await readAll(
      saved({ "a.vhdr": vhdr(BINARY, INT_16), "a.eeg": Buffer.from("1f8b0800", "hex") }),
    );
    expect(series).toEqual([[-29921 / 2], [16]]);
  });

  it("gives markers as annotations, and warns of joined segments", async () => {
    const path = saved({
      "a.vhdr": vhdr({ ...BINARY, MarkerFile: "a.vmrk" }, INT_16),
      "a.eeg": frames(),
      "a.vmrk": "[Marker Infos]\nMk1=Comment,left\\1 right,2,250,0\nMk2=New Segment,,3,1,0",
    });
    expect((await described(path)).annotations[0]).toEqual({ onset: 0.004, duration: 1, text: "Comment/left, right" });
    expect((await readAll(path)).warnings).toEqual([expect.stringMatching(/1 join from 0.008 s on/)]);
  });

  it("seeks", async () => {
    const { series } = await readAll(saved({ "a.vhdr": vhdr(BINARY, INT_16), "a.eeg": frames() }), {
      fromSeconds: 0.008,
    });
    expect(series.map(present)).toEqual([[3], [-60]]);
  });

  it("finds files that were renamed together, and looks only beside the header", async () => {
    const elsewhere = saved({ "other.eeg": Buffer.alloc(4) });
    const header = vhdr({ ...BINARY, DataFile: elsewhere }, INT_16);
    expect((await readAll(saved({ "b.vhdr": header, "b.EEG": frames() }))).series).toEqual(EXPECTED);
    await expect(readAll(saved({ "b.vhdr": header }))).rejects.toThrow(/data file is missing/);
  });

  it("gives what is whole of data that is cut short", async () => {
    const cut = (common) =>
      readAll(saved({ "a.vhdr": vhdr({ ...BINARY, ...common }, INT_16), "a.eeg": frames().subarray(0, 10) }));
    expect(await cut({})).toMatchObject({
      series: EXPECTED.map((one) => one.slice(0, 2)),
      warnings: [expect.stringMatching(/byte 8/)],
    });
    expect((await cut({ ...VECTORIZED, DataPoints: 3 })).series[1]).toEqual([40, 12, Number.NaN]);
    await expect(cut(VECTORIZED)).rejects.toThrow(/cut short at byte 10/);
  });

  it.each([
    [{ NumberOfChannels: 2e9 }, /above the limit/],
    [{ DataPoints: 1e15 }, /above the limit/],
    [{ SamplingInterval: 0 }, /SamplingInterval/],
    [{ DataType: "FREQUENCYDOMAIN" }, /spectra/],
  ])("refuses a header with %o", async (common, message) => {
    await expect(readAll(saved({ "a.vhdr": vhdr(common), "a.eeg": "" }))).rejects.toThrow(message);
  });
});
