// The whole Bonn analysis, 500 windows and 20,000 series, against the baseline's time for one window.
import { baselineSeconds } from "./baseline.js";
import { commandCost } from "./command.js";
import { dataPath, hasData } from "./data.js";
import { ratio, readColumn } from "./pipeline.js";

if (!hasData("bonn")) process.exit();
const baseline = baselineSeconds(readColumn(dataPath("bonn", "A", "Z001.txt")));
const { seconds, peakMb } = await commandCost([
  "analyze",
  dataPath("bonn"),
  "--profile",
  "andrzejak",
  "--rate",
  "173.61",
  "--no-trim",
]);
console.log(
  `${seconds.toFixed(0)} s and ${peakMb.toFixed(0)} MB: ${ratio(seconds, baseline ?? Number.NaN)} the baseline's ${baseline?.toFixed(2)} s a window.`,
);
