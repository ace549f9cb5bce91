import { describe, expect, it } from "vitest";
import { described, present, range, readAll, saved, xdf } from "./writers.js";

const file = (...chunks) => saved({ "a.xdf": xdf.file(...chunks) });
/** Samples at 10 Hz, of which only the first has a stamp. */
const run = (id, stamp, values) =>
  xdf.samples(
    id,
    values.map((value, n) => [n === 0 ? stamp : undefined, [value]]),
  );
const markers = xdf.header(9, { type: "Markers", rate: 0, format: "string" });

describe("XDF", () => {
  it("reads the EEG streams, and lists the others", async () => {
    const desc = "<channels><channel><label>A&amp;B</label><unit>microvolts</unit></channel></channels>";
    const path = file(
      xdf.header(1, { type: "Gaze", name: "eye" }),
      xdf.header(2, { desc }),
      run(1, 4, [7]),
      run(2, 5, [1, 2]),
    );
    expect(await readAll(path)).toMatchObject({
      channels: [{ label: "A&B", unit: "microvolts", samplingRate: 10 }],
      series: [[1, 2]],
    });
    expect((await described(path)).skipped).toEqual([{ label: "eye/1", reason: "not in an EEG stream" }]);
  });

  it("makes a gap of a dropout, but not of jitter", async () => {
    const path = file(xdf.header(1), run(1, 100, range(10)), run(1, 101.2, range(10)), run(1, 105.2, range(10)));
    expect((await described(path)).gaps).toEqual([{ start: 2, end: 5 }]);
  });

  it("puts two EEG streams on one time line", async () => {
    const { series } = await readAll(
      file(xdf.header(1), run(1, 10, [1, 2]), xdf.header(2), run(2, 11, [3]), run(1, undefined, [4])),
    );
    expect(series.map(Object.entries)).toEqual([Object.entries([1, 2, 4]), [["10", 3]]]);
  });

  it("places markers from another computer by the clock offsets", async () => {
    const offsets = [xdf.offset(1, 100, 0), xdf.offset(9, 7000, -6900)];
    const path = file(xdf.header(1), markers, ...offsets, run(1, 100, [1]), xdf.samples(9, [[7002.5, "go"]]));
    expect((await described(path)).annotations).toEqual([{ onset: 2.5, duration: 0, text: "go" }]);
  });

  it("bridges a reset of the sender's clock", async () => {
    const path = file(
      xdf.header(1),
      xdf.offset(1, 500, 0),
      run(1, 500, range(10)),
      run(1, 3, range(10)),
      xdf.offset(1, 4, 507),
    );
    expect((await described(path)).gaps).toEqual([{ start: 1, end: 10 }]);
  });

  it("gives the whole samples of a file that is cut short", async () => {
    const start = xdf.file(xdf.header(1));
    const { series, warnings } = await readAll(
      saved({ a: Buffer.concat([start, run(1, 0, [1, 2, 3])]).subarray(0, -2) }),
    );
    expect(series).toEqual([[1, 2]]);
    expect(warnings).toEqual([expect.stringContaining(`byte ${start.length}`)]);
  });

  it.each(["07070707", "04ffffff7f0300", "04400000000300"])(
    "goes on at the next boundary after the damage %s",
    async (damage) => {
      const path = file(xdf.header(1), run(1, 0, [1]), Buffer.from(damage, "hex"), xdf.boundary(), run(1, 2, [2]));
      const { series, warnings } = await readAll(path);
      expect([present(series[0]), series[0].length, warnings.length]).toEqual([[1, 2], 21, 1]);
    },
  );

  it("refuses an absurd number of channels, and a file of markers alone", async () => {
    await expect(readAll(file(xdf.header(1, { count: 2e9 })))).rejects.toThrow(/above the limit/);
    await expect(readAll(file(markers))).rejects.toThrow(/no stream of numbers/);
  });
});
