// The study analysis of Ehlers et al. 1998 on a simulated study, because their recordings are not public.
// The paper had 32 subjects and 22 windows a session.
// node dist/examples/papers/ehlers-1998.js [subjects: 16] [windows a session: 3] [planted effect in percent: 100]
import { type Chunk, type DesignRow, studyAnalyzer } from "phasewatch";
import { analyze } from "phasewatch/operators";
import { formatStudy } from "phasewatch/sinks";
import { fromArrays, simulateEeg } from "phasewatch/sources";
import { concatMap, from, map, type Observable, toArray } from "rxjs";
import { countArgument, digits, printTable } from "./common.js";

const [subjects, windows, effect] = [countArgument(0, 16), countArgument(1, 3), countArgument(2, 100) / 100];
const RATE = 256;

/**
 * Linear noise with an alpha rhythm that rises faster than it falls. `tilt`, from 0 to 1, turns the phase of the
 * rhythm's harmonic until that asymmetry is gone (2 reverses it). It leaves the spectrum alone, so only nonlinear
 * measures can see it.
 */
function session(file: string, seed: number, alphaHz: number, tilt: number): Observable<Chunk> {
  return simulateEeg({ channels: 2, seconds: 8 * windows + 2, onsetSeconds: null, seed }).pipe(
    toArray(),
    map((chunks) => [0, 1].map((channel) => chunks.flatMap(({ data }) => [...data[channel]]))),
    concatMap(([background, jitter]) => {
      let phase = 0;
      const samples = background.map((noise, i) => {
        phase += (2 * Math.PI * (alphaHz + jitter[i] / 10)) / RATE;
        return noise + 25 * Math.sin(phase) + 6 * Math.sin(2 * phase + Math.acos(1 - Math.min(2, tilt)));
      });
      return fromArrays([samples], { samplingRate: RATE, source: file });
    }),
  );
}

// The planted effect: the drug tilts each subject's rhythm by that subject's response, which is also their score.
const sessions = Array.from({ length: 2 * subjects }, (_, at) => {
  const [subject, drugged] = [Math.floor(at / 2), at % 2 === 1];
  const response = 0.3 + 0.7 * ((subject * Math.SQRT2) % 1);
  const condition = drugged ? "drug" : "placebo";
  const row: DesignRow = {
    file: `simulated-${subject}-${condition}`,
    subject: `s${subject}`,
    condition,
    score: drugged ? 100 * response : undefined,
  };
  return { row, chunks: session(row.file, at, 9 + 2 * ((subject * Math.PI) % 1), drugged ? effect * response : 0) };
});

const analyzer = studyAnalyzer(sessions.map(({ row }) => row));
await from(sessions)
  .pipe(
    concatMap(({ chunks }) => chunks),
    analyze("ehlers"),
  )
  .forEach((output) => {
    if (output.type === "reading") analyzer.add(output);
  });
const study = analyzer.study();
console.log(formatStudy(study));

const [placebo, drug] = study.conditions;
const [contrast] = study.contrasts;
const percent = (share?: number): string => (share === undefined ? "-" : `${Math.round(100 * share)}%`);
const rates = (analyses: typeof placebo.discriminants, predictors: string): string => {
  const found = analyses.find((analysis) => analysis.predictors === predictors);
  return `${percent(found?.afterSelection?.shareCorrect)}; inside folds ${percent(found?.withinFolds.shareCorrect)}`;
};
const asymmetry = [placebo, drug].map(({ measures }) => measures.find(({ measure }) => measure === "slopeAsymmetry"));
const differing = (nonlinear: boolean): string =>
  String(
    contrast.measures.filter(
      ({ values, significantWindows }) => (values?.p ?? 1) < 0.01 && (significantWindows !== null) === nonlinear,
    ).length,
  );

printTable(
  `A simulated study: ${subjects} subjects, ${windows} windows a session, ${100 * effect}% of the planted effect.`,
  [
    ["", "simulated", "Ehlers et al. 1998, on EEG"],
    [
      "slope asymmetry less surrogates: placebo, drug",
      asymmetry.map((row) => digits(row?.difference?.mean, 3)).join(", "),
      "0.139, 0.075",
    ],
    [
      "  windows significant by rank",
      asymmetry.map((row) => digits(row?.windows.significantByRank, 2)).join(", "),
      "9.9, 6.9 of 22",
    ],
    ["nonlinear measures that differ at p < 0.01", differing(true), "16 of 25"],
    ["linear measures that differ at p < 0.01", differing(false), "3 of 5"],
    ["classified: signal or surrogates", rates(placebo.discriminants, "nonlinear"), "94%"],
    ["classified: condition, nonlinear measures", rates(contrast.discriminants, "nonlinear"), "66%"],
    ["classified: condition, linear measures", rates(contrast.discriminants, "linear"), "66%"],
    ["classified: condition, all measures", rates(contrast.discriminants, "all"), "64%"],
  ],
);
