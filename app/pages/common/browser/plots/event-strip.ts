import { clock } from "../../../../../src/model/text.js";
import { valueAt, windowAt } from "../../lane.js";
import { element } from "../dom.js";
import { momentText } from "../time-of-day.js";
import type { Pen, Range } from "./chart.js";
import { COLOURS } from "./colours.js";
import { cellEnd } from "./heat-row.js";
import { key, legend } from "./legend.js";
import type { Scene, View } from "./scene.js";
import { paintStretch, repaint, rowAxis, rowScale, timeChart } from "./time-chart.js";

const ROW_PIXELS = 24;
const NEAR_PIXELS = 6;

/** The stretches in which no channel has a baseline yet, so that no alarm can be raised. */
function learningStretches({ lanes }: Scene): Range[] {
  const longest = lanes.reduce((a, b) => (b.start.length > a.start.length ? b : a));
  const stretches: Range[] = [];
  for (const [at, start] of longest.start.entries()) {
    if (valueAt(longest, "learning", at) !== 1) continue;
    if (lanes.some((lane) => valueAt(lane, "learning", windowAt(lane, start)) === 0)) continue;
    const last = stretches.at(-1);
    if (last && valueAt(longest, "learning", at - 1) === 1 && last[1] === cellEnd(longest, at - 1)) {
      last[1] = cellEnd(longest, at);
    } else stretches.push([start, cellEnd(longest, at)]);
  }
  return stretches;
}

/** Alarms, and the marked seizures under them if there are any to compare with. */
export function eventStrip(scene: Scene): View {
  const { seizures } = scene;
  const rows = seizures ? ["Alarms", "Seizures"] : ["Alarms"];

  function paint(pen: Pen): void {
    const row = (number: number): Range => [pen.y(number + 0.12), pen.y(number + 0.88)];
    pen.context.fillStyle = COLOURS.band;
    for (const stretch of learningStretches(scene)) paintStretch(pen, stretch, row(0));
    pen.context.fillStyle = COLOURS.seizure;
    for (const { onset, duration } of seizures ?? []) paintStretch(pen, [onset, onset + duration], row(1));
    pen.context.fillStyle = COLOURS.alarm;
    for (const { time } of scene.alarms) paintStretch(pen, [time, time], row(0));
  }

  const made = timeChart(scene, {
    description: `${rows.join(" and ")} over time`,
    height: ROW_PIXELS * rows.length,
    titled: true,
    scale: rowScale(rows.length),
    axis: rowAxis(rows),
    series: [{}, {}],
    paint,
    table: () => [
      ["event", "start", "duration", "reason"],
      ...scene.alarms.map(({ time, reason }) => ["alarm", time, 0, reason]),
      ...(seizures ?? []).map(({ onset, duration }) => ["marked seizure", onset, duration, ""]),
    ],
    describe(time) {
      const slack = (NEAR_PIXELS * (scene.to - scene.from)) / made.plot.over.clientWidth;
      const near = (from: number, to: number): boolean => time >= from - slack && time <= to + slack;
      return [
        ...scene.alarms
          .filter((alarm) => near(alarm.time, alarm.time))
          .map((a) => `${momentText(a.time, scene.epoch)}: ${a.reason}`),
        ...(seizures ?? [])
          .filter(({ onset, duration }) => near(onset, onset + duration))
          .map(({ onset, duration }) => `Marked seizure, ${clock(onset)} to ${clock(onset + duration)}`),
      ];
    },
  });
  const keys = legend(
    key("bar", COLOURS.alarm, "alarm"),
    ...(seizures ? [key("area", COLOURS.seizure, "marked seizure")] : []),
    key("area", COLOURS.band, "learning the baseline"),
  );
  return { element: element("div", "", made.element, keys), draw: () => repaint(made, scene) };
}
