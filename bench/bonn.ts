// The whole Bonn analysis, 500 windows and 20,000 series, against the baseline's time for one window.
import { baselineSeconds, sharedPath } from "./baseline.js";
import { commandCost } from "./command.js";
import { ratio } from "./pipeline.js";

const baseline = baselineSeconds(sharedPath("data", "bonn", "A", "Z001.txt"), 2);
const { seconds, peakMb } = await commandCost([
  "analyze",
  sharedPath("data", "bonn"),
  "--profile",
  "andrzejak",
  "--rate",
  "173.61",
  "--no-trim",
]);
console.log(
  `${seconds.toFixed(0)} s and ${peakMb.toFixed(0)} MB: ${ratio(seconds, baseline ?? Number.NaN)} the baseline's ${baseline?.toFixed(2)} s a window.`,
);
