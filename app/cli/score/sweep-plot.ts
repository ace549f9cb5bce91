import type { DetectionScore } from "../../../src/monitoring/scoring/detection.js";
import type { Row } from "../../../src/monitoring/scoring/scorecard.js";

const [WIDTH, HEIGHT] = [51, 11];
const MARKS = ["o", "x"];

/** Sensitivity against false alarms, one mark for each threshold of a sweep. Empty where there is no seizure. */
export function sweepPlot(rows: readonly Row<DetectionScore>[]): string[] {
  const swept = rows.filter(({ factor, sensitivity }) => factor !== undefined && sensitivity !== null);
  if (swept.length === 0) return [];
  const groups = [...new Set(swept.map(({ rules }) => rules))];
  const most = Math.max(1, ...swept.map(({ falseAlarmsPerDay }) => falseAlarmsPerDay ?? 0));
  const grid = Array.from({ length: HEIGHT }, () => Array<string>(WIDTH).fill(" "));
  for (const { rules, sensitivity, falseAlarmsPerDay } of swept) {
    const line = grid[Math.round((1 - (sensitivity ?? 0)) * (HEIGHT - 1))];
    const column = Math.round(((falseAlarmsPerDay ?? 0) / most) * (WIDTH - 1));
    const mark = MARKS[groups.indexOf(rules)];
    line[column] = line[column] === " " || line[column] === mark ? mark : "*";
  }
  const label = (row: number): string => (row % 5 === 0 ? `${100 - 10 * row}%` : "").padStart(5);
  const key = groups.map((rules, g) => `${MARKS[g]} ${rules}`).join(", ");
  const lines = [
    `Sensitivity against false alarms a day (${key}, * both)`,
    ...grid.map((line, row) => `${label(row)} |${line.join("")}`.trimEnd()),
    `      +${"-".repeat(WIDTH)}`,
    `       0${most.toFixed(most < 10 ? 1 : 0).padStart(WIDTH - 1)}`,
  ];
  return [lines.join("\n")];
}
