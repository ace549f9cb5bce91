// False rejections of simulated linear noise that has lost packets, with and without hum: npm run bench -- losses [WINDOWS]
import { formatTable } from "../sinks/text-table.js";
import { fromArrays } from "../sources/from-arrays.js";
import { resolveProfile } from "../src/profiles/resolve.js";
import { nullNoise } from "../src/signal/null-noise.js";
import { randomStream } from "../src/signal/random.js";
import { RATE } from "./pipeline.js";
import { percent, readingsOf, rejected } from "./tally.js";

const windows = Number(process.argv[2] ?? 200);
const WINDOW = 2048;
/** Samples a packet, and the share of the packets that is lost. 12 samples and 5% are the most that is filled in. */
const LOSSES = [
  [1, 0.01],
  [1, 0.045],
  [4, 0.045],
  [8, 0.045],
  [12, 0.01],
  [12, 0.04],
];
/** Its amplitude is ten times the noise's SD, and it has harmonics. */
const humAt = (i: number): number =>
  [10, 1, 2].reduce((sum, size, k) => sum + size * Math.sin((2 * Math.PI * 50.02 * (k + 1) * i) / RATE + k), 0);

function damaged(size: number, share: number, hum: boolean): Float64Array {
  const random = randomStream(size, share);
  const samples = nullNoise("gaussian", windows * WINDOW + 512, RATE, random).map(
    (value, i) => value + (hum ? humAt(i) : 0),
  );
  const every = size / share;
  for (let from = 0; from < samples.length; from += every) {
    const start = Math.floor(from + random.uniform() * (every - size - 1));
    samples.fill(Number.NaN, start, start + size);
  }
  return samples;
}

const rows = [["determinism, nonlinearity (windows)", "monitor", "with hum", "scalp", "with hum"]];
for (const [size, share] of LOSSES) {
  const row = [`${percent(share)} lost, ${size} at a time`];
  for (const name of ["monitor", "scalp"]) {
    const profile = resolveProfile(name, { surrogates: { stopEarly: true }, gate: { mode: "off" } });
    for (const hum of [false, true]) {
      const readings = await readingsOf(fromArrays([damaged(size, share, hum)], { samplingRate: RATE }), profile);
      const shares = [readings.map(({ determinism }) => determinism), readings.map(({ nonlinearity }) => nonlinearity)];
      row.push(`${shares.map((tests) => percent(rejected(tests))).join(", ")} (${readings.length})`);
    }
  }
  rows.push(row);
}
console.log(formatTable(rows));
