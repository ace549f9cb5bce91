import { isFastLength } from "../signal/lengths.js";
import type { Pffft } from "./pffft.js";

/** The FFT library's memory as the IAAFT kernel needs it for one length. Numbers other than the length are addresses and sizes in bytes. */
export interface IaaftSpace {
  readonly length: number;
  readonly plan: number;
  /** Six series of `seriesBytes`, the sorted values, the amplitudes and the order first; then the count tables and the chirp's regions. */
  readonly block: number;
  readonly seriesBytes: number;
  /** Of each of the chirp's four regions; 0 where the library takes the length as it is. */
  readonly chirpBytes: number;
}

const COUNT_TABLE_BYTES = 2 * 8192;
const FORWARD = 0;

function writeChirp(fft: Pffft, { length, plan, block, seriesBytes, chirpBytes }: IaaftSpace): void {
  const regions = block + 6 * seriesBytes + COUNT_TABLE_BYTES;
  const size = chirpBytes / 8;
  const chirp = new Float32Array(fft.memory.buffer, regions + 3 * chirpBytes, 2 * size);
  for (let k = 0; k < length; k++) {
    const angle = (Math.PI * ((k * k) % (2 * length))) / length;
    for (const place of [k, (size - k) % size]) chirp.set([Math.cos(angle), Math.sin(angle)], 2 * place);
  }
  fft.transform(plan, chirp.byteOffset, regions + 2 * chirpBytes, regions, FORWARD);
}

let current: IaaftSpace | undefined;

/** Keeps the space of the last length alone: a run seldom has more than one. */
export function iaaftSpace(fft: Pffft, length: number): IaaftSpace {
  if (current?.length === length) return current;
  if (current) {
    fft.freePlan(current.plan);
    fft.free(current.block);
  }
  const chirpSize = isFastLength(length) ? 0 : Math.max(16, 2 ** Math.ceil(Math.log2(2 * length)));
  const [seriesBytes, chirpBytes] = [64 * Math.ceil(length / 16), 8 * chirpSize];
  const bytes = 6 * seriesBytes + COUNT_TABLE_BYTES + 4 * chirpBytes;
  current = {
    length,
    plan: fft.plan(chirpSize || length, chirpSize > 0),
    block: fft.allocate(bytes),
    seriesBytes,
    chirpBytes,
  };
  new Uint8Array(fft.memory.buffer, current.block, bytes).fill(0);
  if (chirpSize > 0) writeChirp(fft, current);
  return current;
}
