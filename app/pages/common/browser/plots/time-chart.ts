// What all plots over time share, so that they line up: the axis, the margins, zooming and the marks of events.
import type uPlot from "uplot";
import { tooltip } from "../dom.js";
import { momentText } from "../time-of-day.js";
import { axis, type Chart, type ChartOptions, chart, type Pen, painter, type Range, xAxis } from "./chart.js";
import { COLOURS } from "./colours.js";
import type { Scene } from "./scene.js";

/** Of the axis on the left, with its label. */
export const GUTTER_PIXELS = 82;
const HOUR = 3600;
const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800].concat(
  [1, 2, 3, 6, 12, 24, 48, 120, 240, 1200, 12_000].map((hours) => hours * HOUR),
);
const LABEL_PIXELS = 13;
const LABEL_CHARACTERS = 10;
const LEAST_DRAG_PIXELS = 6;

type Stretch = Pick<Scene, "from" | "to" | "onZoom" | "epoch">;

/** Names the rows of a plot whose y runs from 0 at the top to their number. Crowded names are thinned. */
export function rowAxis(names: readonly string[]): uPlot.Axis {
  const shortened = (name: string): string =>
    name.length > LABEL_CHARACTERS ? `${name.slice(0, 3)}…${name.slice(4 - LABEL_CHARACTERS)}` : name;
  return axis(undefined, {
    size: GUTTER_PIXELS,
    grid: { show: false },
    space: 0.001,
    splits(plot) {
      const every = Math.ceil((LABEL_PIXELS * names.length * devicePixelRatio) / plot.bbox.height);
      return names.flatMap((_, row) => (row % every === 0 ? [row + 0.5] : []));
    },
    values: (_, splits) => splits.map((middle) => shortened(names[middle - 0.5])),
  });
}

export const rowScale = (rows: number): uPlot.Scale => ({ dir: -1, range: (): Range => [0, rows] });

export interface TimeChartOptions extends Pick<ChartOptions, "series" | "bands" | "table"> {
  readonly description: string;
  /** Of the plotting area alone. */
  readonly height: number;
  readonly scale: uPlot.Scale;
  readonly axis: uPlot.Axis;
  /** Whether the time axis has a title, which a plot right above another does without. */
  readonly titled?: boolean;
  paint(pen: Pen): void;
  /** The lines of the tooltip. */
  describe?(time: number, y: number): readonly string[];
}

/** The time and the y under the pointer. */
export function pointedAt(plot: uPlot, { clientX, clientY }: MouseEvent): [time: number, y: number] {
  const { left, top } = plot.over.getBoundingClientRect();
  return [plot.posToVal(clientX - left, "x"), plot.posToVal(clientY - top, "y")];
}

export function timeChart(stretch: Stretch, options: TimeChartOptions): Chart {
  const { description, height, series, bands, table, titled, describe } = options;
  const title = (): string =>
    stretch.epoch === undefined ? `Time from the start (${stretch.to >= HOUR ? "h:min:s" : "min:s"})` : "Time of day";
  const timeAxis = xAxis(undefined, {
    ...(titled && { label: title }),
    space: 70,
    incrs: TIME_STEPS,
    splits(_plot, _axis, from, to, step) {
      const offset = ((stretch.epoch ?? 0) / 1000) % step;
      const first = Math.ceil((from + offset) / step);
      return Array.from(
        { length: Math.floor((to + offset) / step) + 1 - first },
        (_, n) => (first + n) * step - offset,
      );
    },
    // Half a second on, so that rounding cannot name the second before.
    values: (_, splits) => splits.map((at) => momentText(at, stretch.epoch && stretch.epoch + 500)),
  });
  function zoom(plot: uPlot): void {
    const { left, width } = plot.select;
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (width >= LEAST_DRAG_PIXELS) stretch.onZoom?.([plot.posToVal(left, "x"), plot.posToVal(left + width, "x")]);
  }
  const made = chart(
    description,
    {
      height: height + (titled ? 50 : 32),
      padding: [8, 28, 0, 0],
      series,
      bands,
      table,
      axes: [timeAxis, options.axis],
      scales: { x: { time: false, range: (): Range => [stretch.from, stretch.to] }, y: options.scale },
      cursor: { y: false, points: { show: false }, drag: { x: Boolean(stretch.onZoom), setScale: false } },
      hooks: { draw: [painter(options.paint)], setSelect: [zoom] },
    },
    [[], ...series.slice(1).map(() => [])],
  );
  made.plot.over.addEventListener("dblclick", () => stretch.onZoom?.());
  if (describe) tooltip(made.plot.over, (event) => describe(...pointedAt(made.plot, event)));
  return made;
}

/** Draws a time chart that has no series of its own again. */
export function repaint({ plot }: Chart, { from, to }: Stretch): void {
  plot.setData([
    [from, to],
    [null, null],
  ]);
}

/** Fills a stretch of time between two heights, at least two pixels wide. */
export function paintStretch({ context, x }: Pen, [from, to]: Range, [top, bottom]: Range): void {
  const width = Math.max(2 * devicePixelRatio, x(to) - x(from));
  context.fillRect(Math.round((x(from) + x(to) - width) / 2), top, Math.round(width), bottom - top);
}

/** Marked seizures and alarms, across the plot's whole height. */
export function paintEvents(pen: Pen, { seizures = [], alarms }: Pick<Scene, "seizures" | "alarms">): void {
  const whole: Range = [pen.box.top, pen.box.top + pen.box.height];
  pen.context.fillStyle = COLOURS.seizureFill;
  for (const { onset, duration } of seizures) paintStretch(pen, [onset, onset + duration], whole);
  pen.context.fillStyle = COLOURS.alarm;
  for (const { time } of alarms) paintStretch(pen, [time, time], whole);
}
