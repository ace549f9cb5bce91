import { expect, it } from "vitest";
import { analyze } from "../../operators/analyze.js";
import { fromArrays, simulateEeg } from "../../sources/index.js";
import { resolveProfile, setSummarizer } from "../../src/index.js";
import { fed, readingsIn } from "../support/readings.js";
import { collect, eegNoise, series } from "../support/signals.js";

const signal = simulateEeg({ channels: 2, seconds: 50, onsetSeconds: 20, episodeSeconds: 30 });
const analysed = async (name, overrides, source = signal) =>
  readingsIn(await collect(source.pipe(analyze(resolveProfile(name, overrides)))));
const verdicts = ({ status, measures, determinism, nonlinearity }) => [
  status,
  ...[...Object.values(measures), determinism, nonlinearity].map((test) => [
    test?.value,
    test?.p <= 0.05,
    test?.rolling?.p,
  ]),
];

it.each(["scalp", "monitor", "andrzejak", "bern"])(
  "%s keeps its statuses and verdicts with fewer surrogates",
  async (name) => {
    const hop = name === "andrzejak" ? 4096 : 1024;
    const [full, early] = await Promise.all(
      [false, true].map((stopEarly) => analysed(name, { window: 512, hop, surrogates: { stopEarly } })),
    );
    expect(early.map(verdicts)).toEqual(full.map(verdicts));
    const counts = early.flatMap(({ measures }) => measures.predictionError?.count ?? []);
    const planned = resolveProfile(name).surrogates.count;
    // The two measures of andrzejak share their indicators, and so run in full.
    expect([Math.min(...counts), Math.max(...counts)]).toEqual([name === "andrzejak" ? planned : 8, planned]);
  },
);

it("keeps the set statistics of the tested side, and leaves out those that need a full run", async () => {
  const [full, early] = await Promise.all(
    [false, true].map(
      async (stopEarly) =>
        fed(setSummarizer(), await analysed("scalp", { surrogates: { stopEarly } })).summaries()[0].measures
          .predictionError.test,
    ),
  );
  expect(full.rMin).toBeGreaterThan(0);
  expect(early).toMatchObject({ rMin: full.rMin, wilcoxon: full.wilcoxon, needsFullRun: "rMax" });
});

it("with 999 surrogates, reaches the least p there is, and corrects it for five channels", async () => {
  const sawtooth = eegNoise(640, 9, 64).map((value, i) => value / 20 + (i % 23) / 23);
  const channels = [
    sawtooth,
    ...Array.from(
      series(4, (c) => c),
      (c) => eegNoise(640, c + 1, 64),
    ),
  ];
  const overrides = { measures: ["slopeAsymmetry"], surrogates: { count: 999, stopEarly: true } };
  const [first, ...others] = await analysed("scalp", overrides, fromArrays(channels, { samplingRate: 64 }));
  expect(first.nonlinearity).toMatchObject({ p: 0.002, q: 0.01 });
  const largest = Math.max(...others.map(({ nonlinearity }) => nonlinearity.p));
  expect(Math.max(...others.map(({ nonlinearity }) => nonlinearity.q))).toBeCloseTo(largest, 12);
});
