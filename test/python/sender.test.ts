import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readRecording } from "../../sources/files/read-recording.js";
import { run, scratchFolder } from "../support/cli.js";
import { recordingsIn, relay, testServer, until } from "../support/live.js";
import { findPython, lacks, root } from "../support/needs.js";
import { collect } from "../support/signals.js";

const pythonPath = findPython();

/** Rows of [counter, stamp, two values]. The first value is the sample's true index. */
const rowsOf = (count, counterOf, stampOf) =>
  Array.from({ length: count }, (_, n) => [counterOf(n), 1.7e9 + stampOf(n), n, Math.sin(n)]);
const without = (rows, ...holes) => rows.filter(([, , n]) => !holes.some(([from, to]) => n >= from && n < to));

function send(url, device, args) {
  const path = join(scratchFolder(), "device.json");
  writeFileSync(path, JSON.stringify(device));
  const env = { DEVICE: path, PYTHONPATH: join(root, "test/python/stand-ins"), PYTHONDONTWRITEBYTECODE: "1" };
  return run(pythonPath, [join(root, "python/phasewatch_send.py"), ...args, "--url", url], { env });
}

/** What the server recorded: its labels, and [index, first value] of every sample. */
async function received(device, args, during = async () => {}) {
  const record = scratchFolder();
  const server = await testServer({ record });
  const link = await relay(server.url);
  const [{ status, stderr }] = await Promise.all([send(link.url, device, args), during(link, server)]);
  expect(status, stderr).toBe(0);
  const chunks = await collect(readRecording(recordingsIn(record)[0]));
  const samples = chunks.flatMap(({ index, data }) => [...data[0]].map((value, n) => [index[0] + n, value]));
  return { labels: chunks[0].stream.channels.map(({ label }) => label), samples, stderr };
}
const inPlace = (rows) => rows.map(([, , n]) => [n, n]);

describe.skipIf(lacks(pythonPath))("the Python sender", () => {
  it("puts a Cyton's samples in place through losses, repeats, a stall, an outage and a cut connection", async () => {
    // They come in bunches of 25. Those from 12 s to 14 s are held up, and then come at once.
    const stampOf = (n) => (n >= 3000 && n < 3500 ? 14 : Math.ceil((n + 1) / 25) / 10);
    const kept = without(
      rowsOf(6000, (n) => n % 256, stampOf),
      [700, 703],
      [1020, 1030],
      [4000, 4600],
    );
    const rows = kept.flatMap((row) => (row[2] === 2000 ? [row, row] : [row]));
    const { labels, samples, stderr } = await received(
      { rows },
      ["brainflow", "--board", "cyton", "--seconds", "24"],
      async (link, { events }) => {
        await until(() => events.length > 4);
        link.cut();
      },
    );
    expect(labels).toEqual(["Fp1", "Fp2"]);
    expect(samples).toEqual(inPlace(kept));
    expect(stderr).toContain("613 samples were lost and 1 repeated");
  });

  it("sends a Ganglion, which has no electrode names and two samples in a packet", async () => {
    const counterOf = (n) => 101 + ((n >> 1) % 100);
    const rows = without(
      rowsOf(1600, counterOf, (n) => (n | 1) / 200),
      [900, 906],
    );
    const { labels, samples } = await received({ rows }, ["brainflow", "--board", "ganglion", "--seconds", "8"]);
    expect(labels).toEqual(["EEG 1", "EEG 2"]);
    expect(samples).toEqual(inPlace(rows));
  });

  it("takes an LSL stream's labels, and finds its holes by their stamps", async () => {
    const rows = without(
      rowsOf(
        2000,
        () => 0,
        (n) => n / 250,
      ),
      [600, 601],
      [1000, 1300],
    );
    const { labels, samples } = await received({ rows, labels: ["O1", "O2"] }, ["lsl", "--seconds", "8"]);
    expect(labels).toEqual(["O1", "O2"]);
    expect(samples).toEqual(inPlace(rows));
  });

  it("names the cause of a wrong board, wrong labels or a missing token", async () => {
    const { url } = await testServer({ token: "a-long-enough-secret" });
    const said = async (...args) => (await send(url, { rows: [] }, args)).stderr;
    expect(await said("brainflow", "--board", "cytoon")).toMatch(/no board cytoon.*CYTON_BOARD/);
    expect(await said("lsl", "--labels", "A,B,C")).toContain("--labels must name 2 channels; got 3");
    expect(await said("lsl")).toContain("Check the URL and the token");
  });
});
