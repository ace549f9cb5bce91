import { describe, expect, it } from "vitest";
import { readEvents } from "../../../sources/index.js";
import { saved } from "../files/writers.js";

async function read(text, recording) {
  const warnings = [];
  const { events, durationSeconds } = await readEvents(saved({ a: text }), {
    recording,
    onWarning: (w) => warnings.push(w),
  });
  return { events: events.map(({ onset, duration }) => [onset, onset + duration]), durationSeconds, warnings };
}

describe("Siena's lists", () => {
  const entry = (file, begun, start, end) =>
    `Seizure n 1\nFile name: ${file}\nRegistration start time: ${begun}\nRegistration end time: 03.00.00\nSeizure start time: ${start}\nSeizure end time: ${end}\n\n`;

  it("count from the registration's start, past midnight and with either separator, for each seizure of a file", async () => {
    const list =
      entry("a.edf", "23.50.00", "23:59.30", "00.00:40") +
      entry("b.edf", "01.00.00", "01.00.10", "01.00.20") +
      entry("a.edf", "23.50.00", "01.00.00", "01.01.00");
    expect((await read(list, "x/a.edf")).events).toEqual([
      [570, 640],
      [4200, 4260],
    ]);
  });

  it("take the first of several times with a warning, and refuse a time that cannot be read", async () => {
    const { events, warnings } = await read(
      entry("a.edf", "01.00.00", "01.00.10 (CLINICAL ONSET); 01.00.15", "01.00.30"),
    );
    expect([events, warnings.length]).toEqual([[[10, 30]], 1]);
    await expect(read(entry("a.edf", "01.00.00", "0 1.00.10", "01.00.30"))).rejects.toThrow("is no time of day");
  });

  it("are not taken for a summary without seizures when they lack the registration", async () => {
    await expect(read("File name: a.edf\nSeizure start time: 01.00.10\nSeizure end time: 01.00.30\n")).rejects.toThrow(
      /needs a start time/,
    );
  });
});

it.each([
  [
    "csv_bi",
    "# version = csv_v1.0.0\n# duration = 120.00 secs\n#\nchannel,start_time,stop_time,label,confidence\nTERM,60.0000,90.0000,seiz,1.0\n",
  ],
  [
    "csv",
    "# version = csv_v1.0.0\n# duration = 120.00 secs\nchannel,start_time,stop_time,label,confidence\nFP1-F7,0,60,bckg,1\nFP1-F7,60,85,fnsz,1\nF7-T3,62,90,fnsz,1\n",
  ],
  [
    "tse",
    "version = tse_v1.0.0\n\n0.0000 60.0000 bckg 1.0000\n60.0000 90.0000 cpsz 1.0000\n90.0000 120.0000 bckg 1.0000\n",
  ],
])("TUH's .%s gives one seizure and the recording's length", async (_, text) => {
  expect(await read(text)).toEqual({ events: [[60, 90]], durationSeconds: 120, warnings: [] });
});

describe("a table of events", () => {
  it.each(["seizure off", "Seizure over", "seizure termination", "sz_end"])(
    "closes a seizure at %j, also after a marker of one sample",
    async (word) => {
      expect((await read(`onset\tduration\ttrial_type\n2\t0.004\tseizure on\n110\t0.004\t${word}\n`)).events).toEqual([
        [2, 110],
      ]);
    },
  );

  it("takes a seizure over a lobe for a start, and warns of an end without one", async () => {
    expect((await read("onset,duration,label\n2,5,seizure over left temporal\n")).events).toEqual([[2, 7]]);
    expect((await read("onset,duration,label\n2,0,seizure end\n")).warnings[0]).toMatch(/but not its start/);
  });

  it("finds its labels under any name, and invents no seizure", async () => {
    const table = (label) => `onset\tduration\tchannel\twhat\n12\t2\tFP1-F7\teyem\n61\t9\tF7-T3\t${label}\n`;
    expect((await read(table("seizure"))).events).toEqual([[61, 70]]);
    expect(await read(table("musc"))).toMatchObject({
      events: [],
      warnings: [expect.stringContaining("marks no seizure")],
    });
    expect((await read("onset\tduration\tchannel\n12\t2\tFP1-F7\n")).events).toEqual([[12, 14]]);
  });

  it.each([
    "onset;duration\n1 200,5;30\n",
    'onset,duration\n"1,200.5",30\n',
    "onset\tduration\ns\ts\n1200.5\t30\n",
    "onset\tduration\n[ms]\t[ms]\n1200500\t30000\n",
    "Onset (ms),duration_ms\n1200500,30000\n",
    'onset,duration\n="1200.5",３０\n',
  ])("reads the numbers of %j", async (text) => {
    expect((await read(text)).events).toEqual([[1200.5, 1230.5]]);
  });
});
