import type { ByteInput } from "../input.js";
import { FILE_LIMITS } from "../limits.js";
import { BLOCK_SAMPLES, type Block, type BlockRequest } from "../reader.js";
import { annotationsIn, recordOnset } from "./annotations.js";
import type { Header, Signal } from "./header.js";
import { onsetOfRecord, recordBatches, recordPosition, samplesOf } from "./records.js";

export interface EdfFile {
  readonly input: ByteInput;
  readonly header: Header;
  /** The signals that hold samples. */
  readonly signals: readonly Signal[];
  /** When the first record begins, in seconds after the header's start time. */
  readonly originSeconds: number;
  /** The number of whole records, if the file's size is known. */
  readonly wholeRecords?: number;
  warn(message: string): void;
}

/** The last record that begins no later than `seconds`, and when it begins. */
async function seek(file: EdfFile, seconds: number): Promise<{ record: number; onset: number }> {
  const { input, header, originSeconds, wholeRecords } = file;
  let found = { record: 0, onset: 0 };
  if (seconds === 0 || header.recordSeconds === 0) return found;
  const latest = Math.max(0, Math.min(Math.floor(seconds / header.recordSeconds), (wholeRecords ?? Infinity) - 1));
  if (!header.discontinuous) return { record: latest, onset: latest * header.recordSeconds };
  for (let high = wholeRecords === undefined ? 0 : latest; found.record < high; ) {
    const record = Math.ceil((found.record + high) / 2);
    const onset = (await onsetOfRecord(input, header, record)) - originSeconds;
    if (onset <= seconds && onset > found.onset) found = { record, onset };
    else high = record - 1;
  }
  return found;
}

/** Records without a gap between them as blocks. A record larger than a block is given in slices of time. */
function* blocksOf(records: Buffer[], signals: Signal[], sampleBytes: number, index: number[]): Generator<Block> {
  if (records.length === 0) return;
  const perRecord = signals.reduce((sum, signal) => sum + signal.samplesPerRecord, 0);
  const slices = records.length > 1 ? 1 : Math.ceil(perRecord / BLOCK_SAMPLES);
  for (let slice = 0; slice < slices; slice++) {
    const edge = (signal: Signal, k: number): number => Math.floor((signal.samplesPerRecord * k) / slices);
    yield {
      index: signals.map((signal, c) => index[c] + edge(signal, slice)),
      data: signals.map((signal) =>
        samplesOf(records, signal, sampleBytes, edge(signal, slice), edge(signal, slice + 1)),
      ),
    };
  }
}

export async function* edfBlocks(file: EdfFile, request: BlockRequest): AsyncGenerator<Block> {
  const { input, header, originSeconds } = file;
  const { recordSeconds, sampleBytes } = header;
  const signals = request.picks.map((pick) => file.signals[pick]);
  const fastest = Math.max(1, ...file.signals.map((signal) => signal.samplesPerRecord));
  // Writers round their time stamps, so a slip below one sample is no gap.
  const slackSeconds = (0.99 * recordSeconds) / fastest;
  const indexAt = (seconds: number): number[] =>
    signals.map((signal) => Math.round((seconds * signal.samplesPerRecord) / recordSeconds));

  let { record: number, onset: due } = await seek(file, request.fromSeconds);
  let index = indexAt(due);
  const warned = new Set<string>();
  function warnOnce(fault: string, remedy: string): void {
    if (warned.has(fault)) return;
    warned.add(fault);
    file.warn(`${input.name}: record ${number + 1}, at byte ${recordPosition(header, number)}, ${fault}. ${remedy}`);
  }
  function* flush(run: Buffer[]): Generator<Block> {
    yield* blocksOf(run, signals, sampleBytes, index);
    index = index.map((start, c) => start + run.length * signals[c].samplesPerRecord);
  }
  const onDamage = (): void => warnOnce("has a damaged annotation", "Such annotations are left out.");

  for await (const batch of recordBatches(input, header, number, file.warn)) {
    const run: Buffer[] = [];
    for (const record of batch) {
      const slip = header.discontinuous ? recordOnset(record, header) - originSeconds - due : 0;
      if (!(slip >= -slackSeconds && slip <= FILE_LIMITS.gapSeconds)) {
        warnOnce("has a missing or impossible start time", "Such a record is taken to follow the one before it.");
      } else if (slip > slackSeconds) {
        yield* flush(run.splice(0));
        due += slip;
        index = indexAt(due).map((start, c) => Math.max(start, index[c]));
      }
      if (request.onAnnotation) {
        for (const annotation of annotationsIn(record, header, originSeconds, onDamage))
          request.onAnnotation(annotation);
      }
      run.push(record);
      due += recordSeconds;
      number++;
    }
    yield* flush(run);
  }
}
