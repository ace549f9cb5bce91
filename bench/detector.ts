// Fits the detector to all patients, and runs the one that ships on what it was not fitted to: npm run bench -- detector [HOURS]
import { analyze } from "../operators/analyze.js";
import { FITTED_DETECTOR } from "../src/profiles/detector-settings.js";
import { resolveProfile } from "../src/profiles/resolve.js";
import { simulateArtefacts } from "./artefacts.js";
import { caseOf, cohort, replayed } from "./cohort.js";
import { dataFiles, hasData } from "./data.js";
import { examplesOf, fitDetector } from "./detector-fit.js";

const hours = Number(process.argv[2] ?? 24);
const features = Object.keys(FITTED_DETECTOR.weights);
const profile = resolveProfile("scalp", { surrogates: { count: 0 }, measures: features });
const detection = profile.alarms?.detection;
if (!detection) throw new Error("scalp has no detector.");

if (hasData("patients") && hasData("arithmetic")) {
  console.log(
    "fitted: ",
    JSON.stringify(fitDetector(examplesOf(await cohort(profile), detection, features), features)),
  );
  console.log("shipped:", JSON.stringify(FITTED_DETECTOR));
}
for (const file of hasData("seizures") ? dataFiles("seizures", /-[PF]\d\.edf$/) : []) {
  const hour = await caseOf(file, profile);
  const times = replayed(hour, detection).alarms.map(({ time }) => `${time} s`);
  console.log(
    `An hour of one channel with ${hour.seizure ? `a seizure at ${hour.seizure.onset} s` : "no seizure"}: alarms at ${times.join(", ") || "no time"}.`,
  );
}

let [alarms, highest] = [0, 0];
await simulateArtefacts(3600 * hours)
  .pipe(analyze(profile))
  .forEach((output) => {
    if (output.type === "alarm") alarms++;
    else highest = Math.max(highest, output.seizureScore ?? 0);
  });
console.log(
  `${hours} simulated hours of 19 channels with artefacts: ${alarms} alarms, and a highest score of ${highest}.`,
);
