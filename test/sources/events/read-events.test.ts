import { describe, expect, it } from "vitest";
import { readEvents } from "../../../sources/events/read-events.js";
import { seizureMark } from "../../../sources/events/seizure-label.js";
import { edf, saved } from "../files/writers.js";

async function read(content, recording) {
  const warnings = [];
  const found = await readEvents(saved({ events: content }), {
    recording,
    onWarning: (message) => warnings.push(message),
  });
  return { ...found, warnings };
}

const SZCORE = "onset\tduration\teventType\tconfidence\tchannels\tdateTime\trecordingDuration\n";
const TABLE = `${SZCORE}900.00\t10.00\tsz_foc_ia\tn/a\tF3,C3\tn/a\t3600.00\n0.00\t100.50\tbckg\tn/a\tn/a\tn/a\t3600.00\n100.50\t40.00\tsz\tn/a\tn/a\tn/a\t3600.00\n`;
const SEIZURES = [
  { onset: 100.5, duration: 40 },
  { onset: 900, duration: 10 },
];

describe("a table of events", () => {
  it.each([
    ["as SzCORE writes it", TABLE],
    ["with a byte-order mark and Windows line ends", `\ufeff${TABLE.replaceAll("\n", "\r\n")}\r\n`],
    ["with headings in words", TABLE.replace("onset", "Onset (s)").replace("recordingDuration", "Recording duration")],
    ["in UTF-16", Buffer.from(`\ufeff${TABLE}`, "utf16le")],
    ["with semicolons and decimal commas", TABLE.replaceAll("\t", ";").replaceAll(".", ",")],
    ["under a title and a comment", `Seizures by onset time\n# onset in seconds\n\n${TABLE}`],
  ])("gives its seizures in order, %s", async (_, content) => {
    expect(await read(content)).toEqual({ events: SEIZURES, durationSeconds: 3600, warnings: [] });
  });

  it("finds seizures among the other events of BIDS, and pairs onsets with offsets", async () => {
    const rows = [
      "onset\tduration\ttrial_type\tvalue",
      "5\t1\tblink\t1",
      "100.5\tn/a\tsz onset\t2",
      "140.5\t0\tsz offset\t3",
      "900\t10\tn/a\tSeizure",
    ];
    expect((await read(rows.join("\n"))).events).toEqual(SEIZURES);
  });

  it("takes every row as a seizure where no column says what it is", async () => {
    expect((await read("Onset,Duration\n100.5,40\n900,10\n")).events).toEqual(SEIZURES);
  });

  it("warns of a comma that may group thousands", async () => {
    expect((await read("onset\tduration\n2,996\t40\n")).warnings[0]).toContain("read as a decimal mark");
  });

  it("is free of seizures with a background row, and warns when its labels are unknown", async () => {
    expect(await read(`${SZCORE}0\t60\tbckg\tn/a\tn/a\tn/a\t60\n`)).toEqual({
      events: [],
      durationSeconds: 60,
      warnings: [],
    });
    expect((await read("onset\tduration\ttrial_type\n5\t9\tAnfall\n")).warnings[0]).toContain("its labels (Anfall)");
  });

  it.each([
    ["onset\tduration\n1\t2\n0:12:30\t5\n", 'line 3: onset must be a number of seconds; got "0:12:30"'],
    ["onset\tduration\n1\t-2\n", "line 2: duration must be"],
    ["onset\tend\n1\t2\n", "needs the columns onset and duration"],
    ["onset\tduration\n#VALUE!\t2\n", "line 2: onset must be"],
    ["1\n2\n3\n", "holds no events"],
  ])("is refused with the cause: %j", (content, message) => expect(read(content)).rejects.toThrow(message));
});

it("reads seizures from EDF+ annotations", async () => {
  const records = [
    "+0\x14\x14\0+0.5\x151\x14Seizure\x14",
    "+1\x14\x14\0+1\x14Eyes open\x14",
    "+2\x14\x14\0+2\x14seizure start\x14",
    "+3\x14\x14\0+3.5\x14seizure end\x14",
  ];
  const signals = [
    { label: "Cz", records: records.map(() => [1, 2]) },
    { label: "EDF Annotations", records },
  ];
  expect(await read(edf({ reserved: "EDF+C", signals }))).toMatchObject({
    events: [
      { onset: 0.5, duration: 1 },
      { onset: 2, duration: 1.5 },
    ],
    durationSeconds: 4,
  });
});

describe("a CHB-MIT summary", () => {
  const summary = [
    "Data Sampling Rate: 256 Hz",
    ...["File Name: p_1.edf", "File Start Time: 11:42:54", "Number of Seizures in File: 0", ""],
    ...[
      "File Name: p_16.edf",
      "Number of Seizures in File: 1",
      "Seizure Start Time: 130 seconds",
      "Seizure End Time: 212 seconds",
    ],
    ...[
      "File Name: p_16+.edf",
      "Number of Seizures in File: 2",
      "Seizure 1 Start Time:  5 seconds",
      "Seizure 1 End Time: 9 seconds",
    ],
    ...["Seizure 2 Start Time: 700 seconds", "Seizure 2 End Time: 750 seconds"],
  ].join("\n");

  it.each([
    ["data/p_1.edf", []],
    ["C:\\data\\P_16_T8-P8.edf.gz", [130]],
    ["p_16+.edf", [5, 700]],
  ])("gives the entry of %s", async (recording, onsets) => {
    expect((await read(summary, recording)).events.map(({ onset }) => onset)).toEqual(onsets);
  });

  it("refuses a recording that it does not list, and an entry that lacks a time", async () => {
    await expect(read(summary, "p_17.edf")).rejects.toThrow("has no entry for p_17.edf");
    await expect(read(summary.replace(/.*750.*/, ""), "p_16+.edf")).rejects.toThrow(
      "needs a start time and a later end time",
    );
  });
});

it.each([
  [
    "start",
    ["sz", "sz_gen_m_tonicClonic", "SeizureOnset", "Seizure 2", "fnsz", "ictal", "seizure over left temporal lobe"],
  ],
  ["end", ["sz_end", "Seizure Offset", "end of seizure"]],
  [undefined, ["bckg", "interictal", "post-ictal", "no seizure", "non-seizure", "seizure-free", "size"]],
])("reads labels as the %s of a seizure", (mark, labels) => {
  expect(labels.map(seizureMark)).toEqual(labels.map(() => mark));
});
