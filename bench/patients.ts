// Seizure detection with one person left out at a time: npm run bench -- patients [values | scalp]
// `scalp` leaves out monitor, which takes most of the time, and `values` all that needs surrogates.
import { formatTable } from "../sinks/text-table.js";
import type { RuleSet } from "../src/model/alarm-rules.js";
import { LINE_LENGTH_RULES } from "../src/profiles/alarm-settings.js";
import { FITTED_DETECTOR } from "../src/profiles/detector-settings.js";
import { resolveProfile } from "../src/profiles/resolve.js";
import { quantile } from "../src/signal/moments.js";
import { randomStream } from "../src/signal/random.js";
import { clopperPearson } from "../src/studies/calibration.js";
import { type Case, cohort, replayed } from "./cohort.js";
import { hasData } from "./data.js";
import { examplesOf, fitDetector } from "./detector-fit.js";

if (!hasData("patients") || !hasData("arithmetic")) process.exit();
const part = process.argv[2];
const RESAMPLES = 2000;

function detectionOf(name: string): RuleSet {
  const detection = resolveProfile(name).alarms?.detection;
  if (!detection) throw new Error(`${name} raises no alarms.`);
  return detection;
}

/** A 95% interval of the median, by the bootstrap. */
function medianInterval(values: readonly number[]): number[] {
  const { uniform } = randomStream(1);
  const resampled = (): number[] => values.map(() => values[Math.floor(uniform() * values.length)]);
  const medians = Array.from({ length: RESAMPLES }, () => quantile(resampled(), 0.5));
  return [0.025, 0.975].map((share) => quantile(medians, share));
}

/** Stricter than SzCORE: an alarm before a seizure's onset is false. */
function row(label: string, cases: readonly Case[], setFor: (person: string) => RuleSet): string[] {
  const delays: number[] = [];
  let [falseAlarms, quietSeconds] = [0, 0];
  for (const each of cases) {
    const onset = each.seizure?.onset ?? Infinity;
    const times = replayed(each, setFor(each.person)).alarms.map(({ time }) => time);
    delays.push(
      ...times
        .filter((time) => time > onset)
        .slice(0, 1)
        .map((time) => time - onset),
    );
    falseAlarms += times.filter((time) => time <= onset).length;
    quietSeconds += Math.min(onset, each.seconds);
  }
  const seizures = cases.filter(({ seizure }) => seizure).length;
  const span = (values: readonly number[], scale = 1): string =>
    values.map((value) => (scale * value).toFixed(0)).join(" to ");
  // So many trials make the binomial interval the Poisson one.
  const perDay = span(clopperPearson(falseAlarms, Math.round(quietSeconds)), 86_400);
  return [
    label,
    `${delays.length} of ${seizures} (${span(clopperPearson(delays.length, seizures), 100)}%)`,
    `${falseAlarms} in ${(quietSeconds / 3600).toFixed(1)} h (${perDay} a day)`,
    `${quantile(delays, 0.5).toFixed(1)} s (${span(medianInterval(delays))})`,
  ];
}

function leavingOneOut(label: string, cases: readonly Case[], features: readonly string[]): string[] {
  const set = detectionOf("scalp");
  const examples = examplesOf(cases, set, features);
  const without = (person: string): RuleSet => ({
    ...set,
    detector: fitDetector(
      examples.filter((example) => example.person !== person),
      features,
    ),
  });
  const sets = new Map([...new Set(cases.map(({ person }) => person))].map((person) => [person, without(person)]));
  console.log(`${label}, fitted to all: ${JSON.stringify(fitDetector(examples, features))}`);
  return row(label, cases, (person) => sets.get(person) ?? set);
}

const shipped = Object.keys(FITTED_DETECTOR.weights);
const scalp = await cohort(resolveProfile("scalp", part === "values" ? { surrogates: { count: 0 } } : {}));
const rows = [
  ["detector", "seizures found (95%)", "false alarms (95%)", "median delay (95%)"],
  leavingOneOut("scalp, which has no tested feature", scalp, shipped),
  ...(part === "values"
    ? []
    : [leavingOneOut("with determinism and nonlinearity", scalp, [...shipped, "determinism", "nonlinearity"])]),
  leavingOneOut("with line length alone", scalp, ["lineLength"]),
];
if (part === undefined) {
  const [monitor, set] = [await cohort(resolveProfile("monitor")), detectionOf("monitor")];
  rows.push(row("monitor", monitor, () => set));
  rows.push(
    row("monitor's line-length rule alone", monitor, () => ({
      ...set,
      rules: { lineLength: LINE_LENGTH_RULES.detection },
    })),
  );
}
console.log(formatTable(rows));
