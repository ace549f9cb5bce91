/** Bytes a sample: float32 or float64. */
export type SampleWidth = 4 | 8;

/** The narrowest width that changes no value. */
export function exactWidth(data: readonly Float64Array[]): SampleWidth {
  return data.every((samples) => samples.every((value) => Object.is(Math.fround(value), value))) ? 4 : 8;
}

/** Little-endian floats, channel after channel. */
export function samplesToBytes(data: readonly Float64Array[], width: SampleWidth): Uint8Array {
  const view = new DataView(new ArrayBuffer(data.length * data[0].length * width));
  let at = 0;
  for (const samples of data) {
    for (let n = 0; n < samples.length; n++, at += width) {
      if (width === 4) view.setFloat32(at, samples[n], true);
      else view.setFloat64(at, samples[n], true);
    }
  }
  return new Uint8Array(view.buffer);
}

/** The reverse of `samplesToBytes`. The bytes must hold equally many samples for each channel. */
export function bytesToSamples(bytes: Uint8Array, channelCount: number, width: SampleWidth): Float64Array[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const all = new Float64Array(bytes.length / width);
  for (let n = 0; n < all.length; n++)
    all[n] = width === 4 ? view.getFloat32(4 * n, true) : view.getFloat64(8 * n, true);
  const length = all.length / channelCount;
  return Array.from({ length: channelCount }, (_, c) => all.subarray(c * length, (c + 1) * length));
}
