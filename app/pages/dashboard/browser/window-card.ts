import { isMeasured, type Reading } from "../../../../src/model/reading.js";
import { clock, counted } from "../../../../src/model/text.js";
import { button, card, element } from "../../common/browser/dom.js";
import { drawing, rangeOf, replacePlots, xAxis, yAxis } from "../../common/browser/plots/chart.js";
import { COLOURS } from "../../common/browser/plots/colours.js";
import { key, legend } from "../../common/browser/plots/legend.js";
import { captioned, histogram, paintLine, portrait } from "../../common/browser/plots/shapes.js";
import { timeOfDay } from "../../common/browser/time-of-day.js";
import { capitalised, figure, measureLabel, pValue, STATUS_WORDS, unitText } from "../../common/wording.js";
import type { StreamSummary, Waveforms, WindowDetails } from "../messages.js";

const note = (text: string): HTMLElement => element("p", "note", text);

/** The window and its surrogate over time, and in delay coordinates, all on one scale. */
function seriesFigures(waveforms: Waveforms, rawUnit: string): { traces: HTMLElement[]; embeddings: HTMLElement[] } {
  const { window, surrogate, samplingRate, delaySamples, rescaled } = waveforms;
  const unit = rescaled ? "SD" : rawUnit;
  const range = rangeOf([window, surrogate ?? []]);
  const times = window.map((_, n) => n / samplingRate);
  const delay = `${figure((1000 * delaySamples) / samplingRate, 2)} ms`;
  const series = [
    {
      name: `The window as measured${rescaled ? ` (${rescaled})` : ""}`,
      short: "window",
      values: window,
      colour: COLOURS.data,
    },
    ...(surrogate
      ? [{ name: "Its first surrogate", short: "surrogate", values: surrogate, colour: COLOURS.surrogate }]
      : []),
  ];
  return {
    traces: series.map(({ name, values, colour }) => {
      const picture = drawing(
        {
          description: name,
          height: 160,
          x: [0, window.length / samplingRate],
          y: range,
          axes: [xAxis("Time in the window (s)"), yAxis(`x (${unit})`)],
        },
        (pen) => {
          pen.context.strokeStyle = colour;
          paintLine(pen, times, values);
        },
      );
      return captioned(name, picture);
    }),
    embeddings: series.map(({ short, values, colour }) =>
      portrait({
        caption: `Delay embedding of the ${short}`,
        labels: [`x(t) (${unit})`, `x(t + ${delay}) (${unit})`],
        range,
        colour,
        x: values,
        y: values.slice(delaySamples),
        style: "path",
      }),
    ),
  };
}

function histograms({ measures }: Reading): HTMLElement[] {
  return Object.entries(measures).flatMap(([name, { value, surrogateValues, rank, count = 0, planned, z, p, q }]) => {
    if (value === null || !surrogateValues || p === undefined) return [];
    const surrogates = surrogateValues.filter((other) => other !== null);
    const place = planned ? `Stopped after ${count} of ${planned} surrogates` : `Rank ${rank} of ${count + 1}`;
    const caption = `${place}, z = ${figure(z)}, ${pValue(p)}${q === undefined ? "" : `, q = ${figure(q, 2)}`}`;
    return [captioned(caption, histogram(measureLabel(name), value, surrogates))];
  });
}

function remarks({ status, reason, interpolated, notes = [] }: Reading): string[] {
  return [
    ...(status === "ok" ? [] : [`${capitalised(STATUS_WORDS[status])}: ${reason}.`]),
    ...(interpolated ? [`${counted(interpolated, "lost sample")} filled in.`] : []),
    ...notes.map((text) => `${capitalised(text)}.`),
  ];
}

function untested({ measures }: Reading): HTMLElement[] {
  return Object.entries(measures)
    .filter(([, { p }]) => p === undefined)
    .map(([name, { value, verdict, reason }]) => {
      const text = [value === null ? reason : figure(value), verdict].filter(Boolean).join(", ");
      return element("span", "", `${measureLabel(name)} `, element("b", "", text));
    });
}

function contentOf({ reading, waveforms }: WindowDetails, unit: string): HTMLElement[] {
  const forgotten = "to bound its memory or at a restart. Choose a more recent window.";
  if (!reading) return [note(`The server has let go of this window's details, ${forgotten}`)];
  const { traces = [], embeddings = [] } = waveforms ? seriesFigures(waveforms, unit) : {};
  const tests = histograms(reading);
  const lacksSamples = !waveforms && reading.status !== "overloaded" && isMeasured(reading);
  const keys = [key("bar", COLOURS.data, "the window's value"), key("area", COLOURS.surrogateFill, "its surrogates")];
  return [
    ...remarks(reading).map((text) => element("p", "remark", text)),
    ...(lacksSamples ? [note(`The server has let go of this window's samples, ${forgotten}`)] : []),
    element("div", "columns", ...traces),
    element("div", "multiples", ...embeddings, ...tests),
    ...(tests.length > 0 ? [legend(...keys)] : []),
    legend(...untested(reading)),
  ];
}

/** A clicked window beside a surrogate. It is hidden until there is one. */
export function windowCard(
  { channels, unit }: StreamSummary,
  onClose: () => void,
): { element: HTMLElement; show(details: WindowDetails): void } {
  const [title, content] = [element("span"), element("div")];
  const close = button("Close", () => {
    panel.hidden = true;
    replacePlots(content);
    onClose();
  });
  const panel = card(title, [element("span", "note", "Arrow keys move through the heat map"), close], content);
  panel.id = "window";
  panel.hidden = true;
  return {
    element: panel,
    show(details) {
      const { channel, start, reading } = details;
      const stretch = reading ? `${clock(reading.start)} to ${clock(reading.end)}` : `from ${clock(start)}`;
      title.textContent = `${channels[channel]}, ${stretch}${reading?.clock ? ` (${timeOfDay(Date.parse(reading.clock))})` : ""}`;
      replacePlots(content, ...contentOf(details, unitText(unit)));
      panel.hidden = false;
      panel.scrollIntoView({ block: "nearest" });
    },
  };
}
