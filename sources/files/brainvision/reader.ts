import type { Annotation } from "../../../src/model/chunk.js";
import { InputError } from "../../../src/model/errors.js";
import { counted } from "../../../src/model/text.js";
import { openPlainFile } from "../byte-input.js";
import type { ByteInput } from "../input.js";
import type { Contents, ReaderOptions } from "../reader.js";
import { asciiSamples } from "./ascii.js";
import { binarySamples } from "./binary.js";
import { type Header, readHeader } from "./header.js";
import { fieldsOf, readSections } from "./ini.js";

async function readMarkers({ markerPath, rate }: Header, warn: ReaderOptions["warn"]): Promise<Annotation[]> {
  if (!markerPath) return [];
  const entries = (await readSections(await openPlainFile(markerPath))).get("marker infos") ?? [];
  const markers: Annotation[] = [];
  let damaged: string | undefined;
  for (const [key, entry] of entries) {
    if (!/^mk\d{1,12}$/.test(key)) continue;
    const [type, description, position, points] = fieldsOf(entry);
    // Positions count from 1.
    const onset = Math.max(0, Number(position || Number.NaN) - 1) / rate;
    const duration = Number(points || 0) / rate;
    if (Number.isFinite(onset + duration) && duration >= 0)
      markers.push({ onset, duration, text: `${type}/${description}` });
    else damaged ??= key.slice(2);
  }
  if (damaged) warn(`${markerPath}: the line of marker ${damaged} is damaged. Such markers are left out.`);
  return markers;
}

/** BrainVision: a header file, with a data file and a marker file beside it. */
export async function readBrainVision(input: ByteInput, { warn }: ReaderOptions): Promise<Contents> {
  const { name } = input;
  if (input.piped)
    throw new InputError(`${name} is a BrainVision header, which needs the files beside it. Name its file.`);
  const header = await readHeader(input, warn);
  const { rate, dataPath, markerPath } = header;
  const ascii = !/^BINARY$/i.test(header.setting("common infos", "DataFormat") ?? "ASCII");
  const samples = (ascii ? asciiSamples : binarySamples)(await openPlainFile(dataPath), header, warn);
  const markers = await readMarkers(header, warn);
  const joins = markers.filter(({ onset, text }) => onset > 1 / rate && text.startsWith("New Segment/"));
  if (joins.length > 0) {
    warn(
      `${name} is made of segments, with ${counted(joins.length, "join")} from ${joins[0].onset} s on. Windows may span a join; --from and --to pick one segment.`,
    );
  }
  return {
    format: "BrainVision",
    channels: header.channels.map(({ label, unit, gain }) => ({
      label,
      unit,
      samplingRate: rate,
      resolution: samples.whole ? Math.abs(gain) : undefined,
    })),
    durationSeconds: samples.count === undefined ? undefined : samples.count / rate,
    companions: markerPath ? [dataPath, markerPath] : [dataPath],
    blocks(request) {
      for (const marker of markers) request.onAnnotation?.(marker);
      return samples.blocks(request);
    },
  };
}
