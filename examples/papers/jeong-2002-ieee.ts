// Jeong et al. 2002 (IEEE Transactions on Biomedical Engineering): smoothness under noise, and of resting EEG.
// node dist/examples/papers/jeong-2002-ieee.js [surrogates: 20] [recordings: 20] [BONN_FOLDER]
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { type Reading, resolveProfile } from "phasewatch";
import { readRecording, simulateEeg, simulateSystem } from "phasewatch/sources";
import { concat } from "rxjs";
import { countArgument, digits, printTable, readingsOf } from "./common.js";

function row(title: string, readings: readonly Reading[], published: string): string[] {
  const mean = (of: (reading: Reading) => number | null | undefined): string =>
    digits(readings.reduce((sum, reading) => sum + (of(reading) ?? Number.NaN), 0) / readings.length, 2);
  const deterministic = readings.filter(({ measures }) => measures.smoothness.verdict === "deterministic");
  return [
    title,
    mean(({ measures }) => measures.ctm.value),
    mean(({ measures }) => measures.ctm.surrogateMean),
    mean(({ measures }) => measures.smoothness.value),
    `${deterministic.length} of ${readings.length}`,
    published,
  ];
}

const rows = [["signal", "CTM", "of surrogates", "S", "deterministic", "the paper"]];
const count = countArgument(0, 20);
const profile = resolveProfile("jeong", { surrogates: { count } });

const embedding = { dimension: 5, delaySamples: 10 };
const forLorenz = resolveProfile(profile, { parameters: { ctm: embedding, smoothness: embedding } });
for (const noise of [0, 0.05, 0.5, 1, 2]) {
  const readings = await readingsOf(simulateSystem({ system: "lorenz", noise }), forLorenz);
  rows.push(row(`simulated Lorenz, ${100 * noise}% noise`, readings, noise <= 1 ? "detected" : "not detected"));
}

// The paper's recordings are not public. Bonn's set B is also scalp EEG of healthy people with their eyes closed.
const recordings = countArgument(1, 20);
const bonn = process.argv.at(4);
const eeg = bonn
  ? readdirSync(join(bonn, "B"))
      .sort()
      .slice(0, recordings)
      .map((name) => readRecording(join(bonn, "B", name), { rate: 173.61, toSeconds: 14 }))
  : [simulateEeg({ channels: recordings, samplingRate: 250, seconds: 10, onsetSeconds: null })];
const stationary = (await readingsOf(concat(...eeg), profile)).filter(({ status }) => status === "ok");
rows.push(row(`${bonn ? "Bonn B" : "simulated linear EEG"}, stationary`, stationary, "S above 0.7, not detected"));

printTable(`Jeong et al. 2002, Tables II and III: ${count} surrogates.`, rows);
