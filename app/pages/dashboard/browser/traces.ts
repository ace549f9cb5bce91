import { button, card, chooser, element, fromBase64, groupNames, setText } from "../../common/browser/dom.js";
import { type Chart, type Pen, replacePlots } from "../../common/browser/plots/chart.js";
import { COLOURS, hatch } from "../../common/browser/plots/colours.js";
import { gainChooser, spacingFor } from "../../common/browser/plots/gain.js";
import { hatchKey, legend } from "../../common/browser/plots/legend.js";
import type { Scene, View } from "../../common/browser/plots/scene.js";
import { paintStretch, repaint, rowAxis, rowScale, timeChart } from "../../common/browser/plots/time-chart.js";
import { TRACE_CHANNELS } from "../../common/excerpt.js";
import { figure, unitText } from "../../common/wording.js";
import { BLOCK_BINS, type StreamSummary, TRACE_SECONDS, type TraceUpdate } from "../messages.js";
import type { Send } from "./connection.js";
import { type Blocks, extentOf, tracePoints } from "./trace-points.js";

/** How many rows a trace may reach from its own before it is cut off. */
const REACH_ROWS = 1.5;

const heightFor = (rows: number): number => Math.min(416, Math.max(96, 42 * Math.min(rows, 4), 16 * rows));

/** The last seconds of the raw signal, each channel about its own mean. */
export function tracesCard(
  stream: StreamSummary,
  scene: Scene,
  send: Send,
): View & { receive(update: TraceUpdate): void } {
  const { channels, binsPerSecond } = stream;
  const blocks: Blocks = new Map();
  const stretch = {
    from: 0,
    to: TRACE_SECONDS,
    get epoch() {
      return scene.epoch;
    },
  };
  const [host, scale] = [element("div"), element("span")];
  let firstChannel = 0;
  let now = 0;
  let [spacing, fitting, paused] = [1, 1, false];
  let made: Chart;

  const shown = (): readonly string[] => channels.slice(firstChannel, firstChannel + TRACE_CHANNELS);
  const firstBin = (): number => Math.floor(stretch.from * binsPerSecond);

  function paintTrace(pen: Pen, row: number, points: Float32Array, mean: number): void {
    const { context } = pen;
    const timeOf = (point: number): number => (firstBin() + point / 2) / binsPerSecond;
    const [left, middle] = [pen.x(timeOf(0)), pen.y(row + 0.5)];
    const [step, rowPixels] = [pen.x(timeOf(1)) - left, pen.y(1) - pen.y(0)];
    context.beginPath();
    for (let n = 0; n < points.length; n++) {
      const first = n;
      while (n < points.length && Number.isNaN(points[n])) n++;
      if (n > first) paintStretch(pen, [timeOf(first), timeOf(n)], [pen.y(row), pen.y(row + 1)]);
      const rows = Math.max(-REACH_ROWS, Math.min(REACH_ROWS, (points[n] - mean) / spacing));
      context[n > first ? "moveTo" : "lineTo"](left + n * step, middle - rows * rowPixels);
    }
    context.stroke();
  }

  function paint(pen: Pen): void {
    const bins = Math.max(0, Math.floor(now * binsPerSecond) - firstBin());
    const traces = shown().map((_, row) => tracePoints(blocks, row, firstBin(), bins));
    const extents = traces.map(extentOf);
    fitting = spacingFor(
      extents.map(({ size }) => size),
      fitting,
    );
    spacing = gain.spacing(fitting, unitText(stream.unit));
    setText(scale, `${figure(spacing)} ${unitText(stream.unit)} between rows`);
    // A line of one device pixel is drawn several times faster than a wider one.
    Object.assign(pen.context, { strokeStyle: COLOURS.data, fillStyle: hatch("gap"), lineWidth: 1 });
    for (const [row, points] of traces.entries()) paintTrace(pen, row, points, extents[row].mean);
  }

  function showGroup(group: number): void {
    firstChannel = group * TRACE_CHANNELS;
    blocks.clear();
    now = 0;
    const names = shown();
    made = timeChart(stretch, {
      description: "Live traces",
      height: heightFor(names.length),
      titled: true,
      scale: rowScale(names.length),
      axis: rowAxis(names),
      series: [{}, {}],
      paint,
    });
    replacePlots(host, made.element);
    send({ type: "traces", firstChannel });
  }

  const gain = gainChooser(() => repaint(made, stretch));
  const pause = button("Pause", () => {
    paused = !paused;
    pause.textContent = paused ? "Resume" : "Pause";
    if (!paused) send({ type: "traces", firstChannel });
  });
  const groups = groupNames(channels.length, TRACE_CHANNELS);
  const choice = chooser("Channels", showGroup);
  choice.offer(groups);
  showGroup(0);

  return {
    element: card(
      "Signal",
      [legend(scale, hatchKey("gap")), ...(groups.length > 1 ? [choice.element] : []), gain.element, pause],
      host,
    ),
    draw: () => repaint(made, stretch),
    receive(update) {
      // A paused card still takes the first samples of another group of channels.
      if (update.firstChannel !== firstChannel || (paused && now > 0)) return;
      now = update.now;
      stretch.to = Math.max(now, TRACE_SECONDS);
      stretch.from = stretch.to - TRACE_SECONDS;
      for (const [number, bins] of update.blocks) blocks.set(number, new Float32Array(fromBase64(bins).buffer));
      for (const number of blocks.keys()) if ((number + 1) * BLOCK_BINS < firstBin()) blocks.delete(number);
    },
  };
}
