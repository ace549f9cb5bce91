import { clock } from "../../../../../src/model/text.js";
import { quantile } from "../../../../../src/signal/moments.js";
import { type Excerpt, TRACE_CHANNELS, unpackPoints } from "../../excerpt.js";
import { figure, unitText } from "../../wording.js";
import { chooser, element, groupNames, setText } from "../dom.js";
import { type Chart, type Pen, paintText, replacePlots } from "./chart.js";
import { COLOURS } from "./colours.js";
import { gainChooser, spacingFor } from "./gain.js";
import { key, legend } from "./legend.js";
import type { Scene } from "./scene.js";
import { paintEvents, repaint, rowAxis, rowScale, timeChart } from "./time-chart.js";

const SPANS_SECONDS = [10, 30, 90];
const DRIFT_SECONDS = 2;
/** How many rows a trace may reach from its own before it is cut off. */
const REACH_ROWS = 2;
const MARK = "● ";

export interface ExcerptSubject extends Pick<Scene, "channels" | "alarms" | "seizures" | "epoch"> {
  /** Of the alarm, or of the seizure's onset. */
  readonly time: number;
  /** The channels that drove the alarm. */
  readonly driving: readonly string[];
}

export interface ExcerptView {
  readonly element: HTMLElement;
  /** The group of channels that is wanted. */
  readonly group: number;
  /** Text says why there are no traces. */
  show(excerpt: Excerpt | string): void;
}

/** Each point less the mean of those around it. Raw EEG may drift by many times its own size. */
function withoutDrift(points: Float64Array, reach: number): Float64Array {
  const [sums, counts] = [0, 1].map(() => new Float64Array(points.length + 1));
  points.forEach((point, n) => {
    sums[n + 1] = sums[n] + (point || 0);
    counts[n + 1] = counts[n] + Number(!Number.isNaN(point));
  });
  return points.map((point, n) => {
    const [from, to] = [Math.max(0, n - reach), Math.min(points.length, n + reach + 1)];
    return point - (sums[to] - sums[from]) / (counts[to] - counts[from]);
  });
}

function sizeOf(points: Float64Array): number {
  const some = points.filter((point, n) => n % 7 === 0 && !Number.isNaN(point));
  return 2 * quantile(some.map(Math.abs), 0.9);
}

/** The EEG around one event. `onGroup` asks for another group of channels. */
export function excerptView(subject: ExcerptSubject, onGroup: (group: number) => void): ExcerptView {
  const { channels, time, driving } = subject;
  const [host, remark] = [element("div"), element("p", "note")];
  const stretch = { from: 0, to: 1, epoch: subject.epoch };
  const slider = Object.assign(element("input", "grow"), { type: "range", step: "any", ariaLabel: "Time" });
  let group = Math.max(0, Math.floor(channels.indexOf(driving[0]) / TRACE_CHANNELS));
  let [span, middle] = [SPANS_SECONDS[1], time];
  let shown: { excerpt: Excerpt; traces: Float64Array[]; fitting: number; chart: Chart } | undefined;

  function paintScaleBar(pen: Pen, rows: number, label: string): void {
    const { context, box } = pen;
    const [right, bottom] = [box.left + box.width - 8 * devicePixelRatio, pen.y(rows + 1.4)];
    const [left, top] = [right - (pen.x(1) - pen.x(0)), pen.y(rows + 0.4)];
    Object.assign(context, { strokeStyle: COLOURS.text, fillStyle: COLOURS.text, lineWidth: 2 * devicePixelRatio });
    context.stroke(new Path2D(`M${left} ${bottom}H${right}V${top}`));
    paintText(pen, `1 s, ${label}`, [left - 6 * devicePixelRatio, (top + bottom) / 2], "right");
  }

  function paint(pen: Pen): void {
    if (!shown) return;
    const { excerpt, traces, fitting } = shown;
    const { context } = pen;
    const unit = unitText(excerpt.traces[0].unit);
    const spacing = gain.spacing(fitting, unit);
    paintEvents(pen, subject);
    const [left, step] = [pen.x(excerpt.from), (pen.x(1) - pen.x(0)) / excerpt.pointsPerSecond];
    const [first, end] = [stretch.from, stretch.to].map((at) =>
      Math.round((at - excerpt.from) * excerpt.pointsPerSecond),
    );
    for (const [row, points] of traces.entries()) {
      const [centre, height] = [pen.y(row + 0.5), pen.y(1) - pen.y(0)];
      const isDriving = driving.includes(excerpt.traces[row].label);
      Object.assign(context, { strokeStyle: isDriving ? COLOURS.alarm : COLOURS.data, lineWidth: 1 });
      context.beginPath();
      for (let n = Math.max(0, first); n < Math.min(points.length, end); n++) {
        const rows = Math.max(-REACH_ROWS, Math.min(REACH_ROWS, points[n] / spacing));
        context[Number.isNaN(points[n - 1]) ? "moveTo" : "lineTo"](left + n * step, centre - rows * height);
      }
      context.stroke();
    }
    paintScaleBar(pen, traces.length, `${figure(spacing)} ${unit}`);
  }

  function draw(): void {
    if (!shown) return;
    const { from, pointsPerSecond } = shown.excerpt;
    const length = shown.traces[0].length / pointsPerSecond;
    const half = Math.min(span, length) / 2;
    const centre = Math.max(from + half, Math.min(from + length - half, middle));
    Object.assign(slider, { min: from + half, max: from + length - half, value: centre, disabled: span >= length });
    Object.assign(stretch, { from: centre - half, to: centre + half });
    repaint(shown.chart, stretch);
  }

  function chartFor({ traces }: Excerpt): Chart {
    const names = traces.map(({ label }) => (driving.includes(label) ? MARK + label : label));
    return timeChart(stretch, {
      description: `EEG around ${clock(time)}`,
      height: Math.min(640, Math.max(160, 26 * (names.length + 2))),
      titled: true,
      // The last rows hold the scale bar.
      scale: rowScale(names.length + 1.6),
      axis: rowAxis(names),
      series: [{}, {}],
      paint,
      table() {
        if (!shown) return [];
        const { from, pointsPerSecond, traces: packed } = shown.excerpt;
        const columns = packed.map(unpackPoints);
        const rows = Array.from(columns[0], (_, n) => [
          from + n / pointsPerSecond,
          ...columns.map((points) => points[n]),
        ]);
        return [["time", ...packed.map(({ label }) => label)], ...rows];
      },
    });
  }

  const gain = gainChooser(draw);
  const spans = chooser("Show", (position) => {
    span = SPANS_SECONDS[position];
    draw();
  });
  spans.offer(
    SPANS_SECONDS.map((seconds) => `${seconds} s`),
    1,
  );
  const groups = chooser("Channels", (position) => {
    group = position;
    onGroup(group);
  });
  groups.offer(groupNames(channels.length, TRACE_CHANNELS), group);
  groups.element.hidden = channels.length <= TRACE_CHANNELS;
  slider.addEventListener("input", () => {
    middle = slider.valueAsNumber;
    draw();
  });
  const keys = legend(
    ...(driving.length > 0 ? [key("line", COLOURS.alarm, `${MARK}drove the alarm`)] : []),
    key("bar", COLOURS.alarm, "alarm"),
    ...(subject.seizures ? [key("area", COLOURS.seizureFill, "marked seizure")] : []),
    element("span", "", "Positive is up. Each trace is less its running mean over 2 s."),
  );
  const content = element("div", "", element("div", "heading", slider, spans.element, gain.element), host, keys);

  return {
    element: element("div", "", groups.element, remark, content),
    get group() {
      return group;
    },
    show(excerpt) {
      content.hidden = typeof excerpt === "string";
      if (typeof excerpt === "string") return setText(remark, excerpt);
      const { samplesAPoint, pointsPerSecond } = excerpt;
      setText(
        remark,
        samplesAPoint > 1
          ? `Shown at ${figure(pointsPerSecond)} Hz: a point is the mean of ${samplesAPoint} samples.`
          : "",
      );
      const traces = excerpt.traces.map((trace) =>
        withoutDrift(unpackPoints(trace), Math.round((DRIFT_SECONDS * pointsPerSecond) / 2)),
      );
      const chart = shown?.excerpt.traces[0].label === excerpt.traces[0].label ? shown.chart : chartFor(excerpt);
      if (chart !== shown?.chart) replacePlots(host, chart.element);
      shown = { excerpt, traces, chart, fitting: spacingFor(traces.map(sizeOf), shown?.fitting ?? 1) };
      draw();
    },
  };
}
