import { centralRange } from "../../../../src/statistics/central-range.js";
import { card, chooser, element, groupNames } from "../../common/browser/dom.js";
import { drawing, rangeOf, replacePlots, xAxis, yAxis } from "../../common/browser/plots/chart.js";
import { CATEGORIES } from "../../common/browser/plots/colours.js";
import { key, legend } from "../../common/browser/plots/legend.js";
import { binned, paintLine } from "../../common/browser/plots/shapes.js";
import { measureLabel } from "../../common/wording.js";
import { type ByMeasure, STATES_A_FIGURE, type StateValues } from "../data.js";

const BINS = 50;
/** Of the plot's height, for each state's bar under the histograms. */
const BAR_SHARE = 0.04;
const EXPLANATION =
  "Attractor-trajectory surrogates show how far a measure varies within one state. The bars under the histograms " +
  "span the central 95%; two states differ where their bars do not overlap.";

function panel(measure: string, names: readonly string[], states: readonly (readonly number[])[]): HTMLElement {
  const x = rangeOf(states);
  const shares = states.map((values) => binned(values, x, BINS).map((count) => (100 * count) / (values.length || 1)));
  const top = 1.05 * Math.max(1, ...shares.flat());
  const edges = Array.from({ length: BINS + 1 }, (_, bin) => x[0] + ((x[1] - x[0]) * bin) / BINS);
  const steps = edges.flatMap((edge) => [edge, edge]);
  const label = measureLabel(measure);
  const shareAxis = yAxis("Surrogates (%)", { values: (_, splits) => splits.map((share) => (share < 0 ? "" : share)) });
  return drawing(
    {
      description: `Distribution of ${label} in each state`,
      height: 280,
      x,
      y: [-top * BAR_SHARE * (states.length + 1), top],
      axes: [xAxis(label), shareAxis],
      table: () => [["state", measure], ...states.flatMap((values, n) => values.map((value) => [names[n], value]))],
    },
    (pen) => {
      for (const [n, values] of states.entries()) {
        const colour = CATEGORIES[n];
        Object.assign(pen.context, {
          strokeStyle: colour,
          fillStyle: `${colour}26`,
          lineWidth: 1.5 * devicePixelRatio,
        });
        paintLine(pen, steps, [0, ...shares[n].flatMap((share) => [share, share]), 0]);
        pen.context.fill();
        const [range, level] = [centralRange(values), -top * BAR_SHARE * (n + 1)];
        Object.assign(pen.context, { lineWidth: 4 * devicePixelRatio, lineCap: "round" });
        if (range) paintLine(pen, [range.low, range.high], [level, level]);
      }
    },
  );
}

/** After Small 2003. */
export function byStateCard(measures: ByMeasure<StateValues>): HTMLElement {
  const names = [...new Set(measures.flatMap(([, states]) => states.map(({ state }) => state)))];
  const content = element("div");

  function show(group: number): void {
    const shown = names.slice(group * STATES_A_FIGURE, (group + 1) * STATES_A_FIGURE);
    const panels = measures.map(([measure, states]) =>
      panel(
        measure,
        shown,
        shown.map((name) => states.find(({ state }) => state === name)?.values ?? []),
      ),
    );
    const keys = shown.map((name, n) => key("area", CATEGORIES[n], name));
    replacePlots(content, element("div", "multiples sets", ...panels), legend(...keys));
  }

  const choice = chooser("States", show);
  choice.offer(groupNames(names.length, STATES_A_FIGURE));
  show(0);
  const controls = names.length > STATES_A_FIGURE ? [choice.element] : [];
  return card("Distributions by state", controls, element("p", "note", EXPLANATION), content);
}
