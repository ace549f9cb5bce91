import { from, lastValueFrom, toArray } from "rxjs";
import { describe, expect, it } from "vitest";
import { rereference } from "../../operators/rereference.js";
import { selectChannels } from "../../operators/select-channels.js";
import { uniqueLabels } from "../../src/model/channel-names.js";
import { chunkAt } from "../../src/model/chunk.js";
import { createGauge } from "../../src/model/gauge.js";

/** Two chunks with the same samples. `odd` changes the last channel. */
function chunksOf(series, odd = {}) {
  const labels = Object.keys(series);
  const channels = labels.map((label, c) => ({
    label,
    samplingRate: 100,
    unit: "uV",
    ...(c === labels.length - 1 && odd),
  }));
  const stream = { source: "s", channels, live: true, gauge: createGauge() };
  const data = Object.values(series).map((values) => Float64Array.from(values));
  return [chunkAt(stream, 0, data), { ...chunkAt(stream, 7, data), last: true }];
}
const through = (chunks, operator) => lastValueFrom(from(chunks).pipe(operator, toArray()));
async function derived(series, operator, odd) {
  const [{ stream, data }] = await through(chunksOf(series, odd), operator);
  return stream.channels.map(({ label }, c) => [label, ...data[c]]);
}

describe.each([
  ["selectChannels", selectChannels({ labels: ["b"] })],
  ["rereference", rereference({ to: ["a-b"] })],
])("%s", (_, operator) => {
  it("gives one stream for each input stream, with its gauge, indices and end", async () => {
    const input = [...chunksOf({ a: [1], b: [2] }), ...chunksOf({ b: [1], a: [2] })];
    const output = await through(input, operator);
    expect(new Set(output.map(({ stream }) => stream)).size).toBe(2);
    expect(output[1]).toMatchObject({ index: [7], last: true, stream: { source: "s", live: true } });
    expect(output[2].stream.gauge).toBe(input[2].stream.gauge);
  });

  it("lists the channels there are when one is unknown", async () => {
    await expect(derived({ C3: [1], C4: [2] }, operator)).rejects.toThrow(/Its channels are C3, C4\./);
  });
});

describe("selectChannels", () => {
  it("keeps the order asked for, in any letter case and without a writer's additions", async () => {
    const series = { "EEG T3-Ref": [1], cz: [2], Cz: [3], "O1..": [4] };
    expect(await derived(series, selectChannels({ labels: ["o1", "Cz", "T7", "t3"] }))).toEqual([
      ["O1..", 4],
      ["Cz", 3],
      ["EEG T3-Ref", 1],
    ]);
  });

  it("can tell apart all channels of a file, whatever their labels", () => {
    expect(uniqueLabels(["a", "a", "a#2", undefined, "ch4"])).toEqual(["a", "a#3", "a#2", "ch4#2", "ch4"]);
  });
});

describe("rereference", () => {
  it("subtracts the mean of the EEG channels, and leaves others alone with a warning", async () => {
    const warnings = [];
    const operator = rereference({ to: "average", onWarning: (message) => warnings.push(message) });
    expect(
      await derived({ a: [1, 0], b: [2, 0], c: [6, 3], ECG: [900, 900], slow: [5] }, operator, { samplingRate: 50 }),
    ).toEqual([
      ["a", -2, -1],
      ["b", -1, -1],
      ["c", 3, 2],
      ["ECG", 900, 900],
      ["slow", 5],
    ]);
    expect(warnings).toEqual([expect.stringContaining("ECG, slow")]);
  });

  it("subtracts the mean of named channels", async () => {
    const operator = rereference({ to: "average", over: ["m1", "m2"] });
    expect(await derived({ Cz: [10], M1: [1], M2: [3] }, operator)).toEqual([
      ["Cz", 8],
      ["M1", -1],
      ["M2", 1],
    ]);
  });

  it("takes pairs whose labels hold hyphens, and loses a sample only in the pairs that use it", async () => {
    const series = { "A-1": [5, 5], B: [2, Number.NaN], C: [1, 1] };
    expect(await derived(series, rereference({ to: ["A-1-B", "A-1-C"] }))).toEqual([
      ["A-1-B", 3, Number.NaN],
      ["A-1-C", 4, 4],
    ]);
  });

  it("makes the 18 pairs of the double banana from old or new electrode names", async () => {
    const electrodes = "Fp1 Fp2 F7 F3 Fz F4 F8 T3 C3 Cz C4 T4 T5 P3 Pz P4 T6 O1 O2".split(" ");
    const series = Object.fromEntries(electrodes.map((name, k) => [`EEG ${name.toUpperCase()}-REF`, [k]]));
    const pairs = await derived(series, rereference({ to: "double-banana" }));
    expect(pairs).toHaveLength(18);
    expect(pairs.slice(0, 4)).toEqual([
      ["Fp1-F7", -2],
      ["F7-T7", -5],
      ["T7-P7", -5],
      ["P7-O1", -5],
    ]);
  });

  it("refuses to subtract channels of different units or rates, and an average of one", async () => {
    const pair = rereference({ to: ["a-b"] });
    await expect(derived({ a: [1], b: [1] }, pair, { unit: "mV" })).rejects.toThrow(/same rate and unit/);
    await expect(derived({ a: [1], b: [1] }, pair, { samplingRate: 1 })).rejects.toThrow(/same rate and unit/);
    await expect(derived({ a: [1] }, rereference({ to: "average" }))).rejects.toThrow(/two or more/);
  });
});
