import { listText, paragraphs, sentences } from "../../../sinks/studies/statistic-text.js";
import { formatTable } from "../../../sinks/text-table.js";
import { counted } from "../../../src/model/text.js";
import type { Calibration, FalseRejections } from "../../../src/studies/calibration.js";

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function row([name, { rejected, windows, rate, interval, chance, verdict }]: [string, FalseRejections]): string[] {
  return [
    `  ${name}`,
    `${rejected}/${windows}`,
    percent(rate),
    interval.map(percent).join(" to "),
    percent(chance),
    verdict,
  ];
}

const ADVICE: Readonly<Record<FalseRejections["verdict"], string>> = {
  "over-rejects": "Noise alone is rejected far too often, so a rejection on this recording is little evidence",
  "slightly high": "Noise is rejected a little too often, so read a p near 0.05 with care",
  inconclusive: "There are too few windows to tell; raise --windows",
  "cannot reject": "There are too few surrogates to reach p ≤ 0.05; raise --surrogates",
  calibrated: "Gaussian noise like this recording is rejected no more often than it should be",
};

/** False-rejection rates with their intervals, and a verdict in words. */
export function formatCalibration({ windows, nonstationary, measures, indicators }: Calibration): string {
  const tests = [...Object.entries(measures), ...Object.entries(indicators)];
  const table = [
    ["measure", "rejected", "rate", "95% interval", "right", "verdict"],
    ...Object.entries(measures).map(row),
    ...(Object.keys(indicators).length > 0 ? [["indicator"], ...Object.entries(indicators).map(row)] : []),
  ];
  const advice = Object.entries(ADVICE).flatMap(([verdict, words]) => {
    const names = tests.filter(([, test]) => test.verdict === verdict).map(([name]) => name);
    return names.length > 0 ? [`${words}: ${listText(names)}.`] : [];
  });
  const gate =
    nonstationary > 0
      ? [`The gate took ${nonstationary} of ${counted(windows, "window")} of stationary noise for nonstationary.`]
      : [];
  return paragraphs([formatTable(table, { leftColumns: [0, 5] }), sentences(...advice, ...gate)]);
}
