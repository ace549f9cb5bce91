import uPlot from "uplot";
import { clock } from "../../../../src/model/text.js";
import { endAt, type Lane, valueAt, windowAt } from "../../lane.js";
import { figure } from "../../wording.js";
import { element, setText } from "../dom.js";
import { rangeOf, yAxis } from "./chart.js";
import { COLOURS } from "./colours.js";
import { key, legend } from "./legend.js";
import type { Scene, View } from "./scene.js";
import { GUTTER_PIXELS, paintEvents, timeChart } from "./time-chart.js";

type Values = (number | null | undefined)[];
type Reader = (lane: Lane, at: number) => number;

/** What a line plot shows. */
export interface Quantity {
  readonly label: string;
  readonly column: string;
  readonly whole?: boolean;
  readonly band?: { readonly label: string; readonly low: Reader; readonly high: Reader };
}

/** For each reader, one series a lane, all over the same times. Null breaks a line; undefined is another lane's time. */
function aligned({ lanes, from, to }: Scene, readers: readonly Reader[]): { times: number[]; series: Values[][] } {
  const tables = lanes.map((lane) => {
    const first = Math.max(0, windowAt(lane, from) - 1);
    const places = Array.from({ length: windowAt(lane, to) + 1 - first }, (_, n) => first + n);
    const columns = readers.map((read) =>
      places.map((at) => {
        const value = read(lane, at);
        return Number.isNaN(value) ? null : value;
      }),
    );
    return [places.map((at) => endAt(lane, at)), ...columns] as uPlot.AlignedData;
  });
  const [times, ...joined] = uPlot.join(tables) as [number[], ...Values[]];
  return { times, series: readers.map((_, r) => lanes.map((_, c) => joined[c * readers.length + r])) };
}

/** At each time, the value that lies a share of the way through the channels' sorted values. */
function across(series: readonly Values[], share: number): Values {
  const present = new Float64Array(series.length);
  return Array.from(series[0], (_, at) => {
    let count = 0;
    for (const values of series) if (typeof values[at] === "number") present[count++] = values[at];
    if (count === 0) return null;
    const sorted = present.subarray(0, count).sort();
    return (sorted[Math.floor(share * (count - 1))] + sorted[Math.ceil(share * (count - 1))]) / 2;
  });
}

/** One faint line a channel, and a strong one for the chosen channel or the median. A point stands at its window's end. */
export function linePlot(scene: Scene, description: string, quantity: () => Quantity): View {
  const { channels } = scene;
  const leading = (): string => channels[scene.focus ?? (channels.length === 1 ? 0 : -1)] ?? "median of channels";
  const unmarked = { points: { show: false } };
  const edge = { ...unmarked, stroke: "transparent", width: 1 };
  const { element: picture, plot } = timeChart(scene, {
    description,
    height: 120,
    titled: true,
    scale: { range: (_, least, greatest) => rangeOf([[least, greatest]], 0.06) },
    axis: yAxis("", {
      size: GUTTER_PIXELS - 18,
      label: () => quantity().label,
      filter: (_, splits) => splits.map((value) => (quantity().whole && !Number.isInteger(value) ? null : value)),
      values: (_, splits) => splits.map((value) => (value === null ? "" : figure(value, 6))),
    }),
    series: [
      {},
      edge,
      edge,
      ...channels.map(() => ({ ...unmarked, stroke: COLOURS.faint, width: 1 / devicePixelRatio })),
      { stroke: COLOURS.data, width: 2, points: { size: 4, space: 16, fill: COLOURS.data } },
    ],
    bands: [{ series: [1, 2], fill: COLOURS.band }],
    paint: (pen) => paintEvents(pen, scene),
    describe(time) {
      const at = plot.valToIdx(time);
      const [high, low, ...lines] = plot.data.slice(1).map((values) => values[at]);
      if (plot.data[0].length === 0) return [];
      const band = typeof high === "number" ? [`chance band: ${figure(low, 2)} to ${figure(high, 2)}`] : [];
      return [clock(plot.data[0][at]), `${leading()}: ${figure(lines.at(-1))}`, ...band];
    },
  });
  const [leadingText, bandText] = [element("span"), element("span")];
  const bandKey = key("area", COLOURS.band, bandText);
  const others = channels.length > 1 ? [key("line", COLOURS.faint, "each channel")] : [];

  function draw(): void {
    const { column, band } = quantity();
    const readers = [(lane: Lane, at: number) => valueAt(lane, column, at), ...(band ? [band.high, band.low] : [])];
    const { times, series } = aligned(scene, readers);
    const [lines, highs, lows] = series;
    // Without a chosen channel the band is the widest of any.
    const summed = (each: Values[] | undefined, share: number): Values => {
      if (!each) return times.map(() => null);
      return scene.focus === undefined ? across(each, share) : each[scene.focus];
    };
    plot.setData([times, summed(highs, 1), summed(lows, 0), ...lines, summed(lines, 0.5)]);
    setText(leadingText, leading());
    setText(bandText, band?.label ?? "");
    bandKey.hidden = !band;
  }

  const keys = legend(key("line", COLOURS.data, leadingText), ...others, bandKey);
  return { element: element("div", "", picture, keys), draw };
}
