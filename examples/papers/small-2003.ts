// Small 2003: do attractor trajectories cover other runs of a system (Fig. 1), and which pulse recordings differ (Fig. 4)?
// node dist/examples/papers/small-2003.js [surrogates: 500] [PULSE_FOLDER]
import { join } from "node:path";
import { resolveProfile, stateComparer } from "phasewatch";
import { formatStates } from "phasewatch/sinks";
import { readRecording, simulateSystem } from "phasewatch/sources";
import { concat } from "rxjs";
import { countArgument, digits, printTable, readingsOf } from "./common.js";

const RUNS = 20;
const profile = resolveProfile("small", { surrogates: { count: countArgument(0, 500) } });
const forRossler = resolveProfile(profile, { parameters: { attractorTrajectory: { dimension: 3, delaySamples: 8 } } });
const valuesOnly = resolveProfile(profile, { surrogates: { count: 0 } });

const rows = [["noise", "measure", "value", "central 95%", "other runs within it", "within the whole range"]];
for (const [noise, dynamicNoise] of [
  ["observational", 0],
  ["and dynamic", 0.05],
] as const) {
  const run = (seed: number) =>
    simulateSystem({ system: "rosslerBroadband", samples: 1000, noise: 0.05, dynamicNoise, seed });
  const [first] = await readingsOf(run(1), forRossler);
  const others = await readingsOf(concat(...Array.from({ length: RUNS }, (_, at) => run(at + 2))), valuesOnly);
  const comparer = stateComparer();
  comparer.add(first);
  for (const [name, { value, low, high }] of Object.entries(comparer.comparison().states[0].measures)) {
    const within = (least: number, most: number): number =>
      others.filter(
        ({ measures: { [name]: other } }) => other.value !== null && other.value >= least && other.value <= most,
      ).length;
    const all = first.measures[name].surrogateValues?.filter((each) => each !== null) ?? [];
    const range = `${digits(low, 3)} to ${digits(high, 3)}`;
    const covered = `${within(Math.min(...all), Math.max(...all))} (${RUNS})`;
    rows.push([noise, name, digits(value, 3), range, String(within(low, high)), covered]);
  }
}
printTable(
  `Small 2003, Fig. 1: simulated Rössler system, ${profile.surrogates.count} surrogates, ${RUNS} other runs. In brackets: the paper.`,
  rows,
);

// The paper's recordings are not public; these are HeartPy's. As in the paper, one window stands for each.
const pulse = process.argv.at(3);
if (pulse) {
  const comparer = stateComparer();
  for (const [name, rate] of [["data.csv", 100], ["data2.csv"], ["data3.csv"]] as const) {
    // data2.csv begins without a pulse, and then with movement.
    const fromSeconds = name === "data2.csv" ? 60 : 0;
    const [reading] = await readingsOf(
      readRecording(join(pulse, name), { rate, fromSeconds, toSeconds: fromSeconds + 12, onWarning: console.warn }),
      profile,
    );
    comparer.add(reading);
  }
  console.log(formatStates(comparer.comparison()));
  console.log(
    "The paper, on four other recordings: the dimension tells three apart, the noise level helps, the entropy does not.",
  );
}
