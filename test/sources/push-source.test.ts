import { expect, it } from "vitest";
import { segment } from "../../operators/segment.js";
import { pushSource } from "../../sources/browser.js";
import { PhasewatchError } from "../../src/index.js";
import { collect, eegNoise } from "../support/signals.js";

const twoChannels = (options) => pushSource({ samplingRate: 64, channels: ["C3", "C4"], ...options });

it("takes blocks and single moments, and copies a buffer that the caller uses again", async () => {
  const [source, samples, buffer] = [twoChannels(), eegNoise(128), new Float32Array(32)];
  const segments = collect(source.pipe(segment({ samples: 128 })));
  for (const at of [0, 32, 64]) {
    buffer.set(samples.subarray(at, at + 32));
    source.push([buffer, buffer.map((value) => -value)]);
  }
  for (const value of samples.subarray(96).map(Math.fround)) source.push([value, -value]);
  source.end();
  expect((await segments).map(({ channel, samples: own }) => [channel, own])).toEqual([
    ["C3", samples.map(Math.fround)],
    ["C4", samples.map((value) => -Math.fround(value))],
  ]);
});

it("keeps time through skipped and lost samples", async () => {
  const source = twoChannels();
  const chunks = collect(source);
  source.push([1, null]);
  source.skip(10);
  source.push([2, 3]);
  source.end();
  expect((await chunks).map(({ index, data }) => [index[0], data[1][0]])).toEqual([
    [0, Number.NaN],
    [11, 3],
  ]);
});

it.each([[[1, 2, 3]], [[[1], [2, 3]]], [["1", "2"]], [undefined], [7]])("refuses to push %j", (samples) => {
  expect(() => twoChannels({ onWarning() {} }).push(samples)).toThrow(PhasewatchError);
});

it("warns once of samples that nobody takes", () => {
  const warnings = [];
  const source = twoChannels({ onWarning: (text) => warnings.push(text) });
  source.push([1, 2]);
  source.push([1, 2]);
  expect(warnings).toEqual([expect.stringContaining("nothing was subscribed")]);
});
