import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describeRecording } from "../../../sources/files/describe-recording.js";
import { openRecording } from "../../../sources/files/open-recording.js";
import { scratchFolder } from "../../support/cli.js";

/** Writes files into a new folder, and gives the path of the first. */
export function saved(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return join(folder, Object.keys(files)[0]);
}

/** Reads a whole recording. `series` holds each channel's samples at their indices, with holes for gaps. */
export async function readAll(path, options = {}) {
  const warnings = [];
  const recording = await openRecording(path, { ...options, onWarning: (message) => warnings.push(message) });
  const series = recording.channels.map(() => []);
  for await (const { index, data } of recording.chunks()) {
    for (const [c, samples] of data.entries())
      for (const [n, value] of samples.entries()) series[c][index[c] + n] = value;
  }
  return { ...recording, labels: recording.channels.map(({ label }) => label), series, warnings };
}

export const described = (path, options = {}) => describeRecording(path, { ...options, onWarning() {} });
export const range = (length, value = (n) => n) => Array.from({ length }, (_, n) => value(n));
export const present = (series) => series.filter(() => true);

const field = (value, width) => Buffer.from(String(value).padEnd(width).slice(0, width), "latin1");

/** An EDF or BDF file. A signal's `records` hold digital values, or for annotations the text of each record. */
export function edf({ signals, bdf = false, reserved = "", seconds = 1, count, patient = "X" }) {
  const bytes = bdf ? 3 : 2;
  const full = signals.map((signal) => ({
    unit: "uV",
    physical: [-100, 100],
    digital: [-100, 100],
    perRecord: typeof signal.records[0] === "string" ? 40 : signal.records[0].length,
    ...signal,
  }));
  const each = (width, value) => full.map((signal) => field(value(signal), width));
  const data = range(full[0].records.length, (r) =>
    full.map(({ records }) => {
      const record = records[r];
      const buffer = Buffer.alloc(bytes * (typeof record === "string" ? 40 : record.length));
      if (typeof record === "string") buffer.write(record);
      else for (const [n, value] of record.entries()) buffer.writeIntLE(value, n * bytes, bytes);
      return buffer;
    }),
  );
  return Buffer.concat([
    field(bdf ? "\xffBIOSEMI" : "0", 8),
    field(patient, 80),
    field(patient, 80),
    field("01.01.2000.00.00", 16),
    field(256 * (full.length + 1), 8),
    field(reserved, 44),
    field(count ?? data.length, 8),
    field(seconds, 8),
    field(full.length, 4),
    ...each(16, ({ label }) => label),
    ...each(80, () => ""),
    ...each(8, ({ unit }) => unit),
    ...each(8, ({ physical }) => physical[0]),
    ...each(8, ({ physical }) => physical[1]),
    ...each(8, ({ digital }) => digital[0]),
    ...each(8, ({ digital }) => digital[1]),
    ...each(80, () => ""),
    ...each(8, ({ perRecord }) => perRecord),
    ...each(32, () => ""),
    ...data.flat(),
  ]);
}

/** A BrainVision header for Fp1 (0.5 µV a step) and Cz (2 mV a step) at 250 Hz. */
export const vhdr = (common, sections = "") =>
  [
    "Brain Vision Data Exchange Header File Version 1.0",
    "[Common Infos]",
    ...Object.entries({ DataFile: "a.eeg", NumberOfChannels: 2, SamplingInterval: 4000, ...common }).map((entry) =>
      entry.join("="),
    ),
    sections,
    "[Channel Infos]",
    "Ch1=Fp1,,0.5,",
    "Ch2=Cz,,2,mV",
  ].join("\r\n");

export const bytesOf = (typed) => Buffer.from(typed.buffer);
const uint32 = (value) => bytesOf(Uint32Array.of(value));
const counted = (value) => Buffer.concat([Buffer.of(4), uint32(value)]);

function chunk(tag, ...parts) {
  const content = Buffer.concat([bytesOf(Uint16Array.of(tag)), ...parts]);
  return Buffer.concat([counted(content.length), content]);
}

/** The chunks of an XDF file. A sample is `[stamp or undefined, numbers or text]`. */
export const xdf = {
  file: (...chunks) => Buffer.concat([Buffer.from("XDF:"), chunk(1, Buffer.from("<info/>")), ...chunks]),
  header: (id, { name = `s${id}`, type = "EEG", count = 1, rate = 10, format = "float32", desc = "" } = {}) =>
    chunk(
      2,
      uint32(id),
      Buffer.from(
        `<info><desc>${desc}</desc><name>${name}</name><type>${type}</type><channel_count>${count}</channel_count><nominal_srate>${rate}</nominal_srate><channel_format>${format}</channel_format></info>`,
      ),
    ),
  samples: (id, samples) =>
    chunk(
      3,
      uint32(id),
      counted(samples.length),
      ...samples.flatMap(([stamp, values]) => [
        ...(stamp === undefined ? [Buffer.of(0)] : [Buffer.of(8), bytesOf(Float64Array.of(stamp))]),
        ...(typeof values === "string"
          ? [counted(values.length), Buffer.from(values)]
          : [bytesOf(Float32Array.from(values))]),
      ]),
    ),
  offset: (id, time, seconds) => chunk(4, uint32(id), bytesOf(Float64Array.of(time, seconds))),
  boundary: () => chunk(5, Buffer.from("43a546dccbf5410fb30ed5467383cbe4", "hex")),
};
