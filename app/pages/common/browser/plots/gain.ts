import { figure } from "../../wording.js";
import { chooser } from "../dom.js";

const STEPS = [1, 2, 5];
/** How many steps are offered on each side of the spacing that fits. */
const REACH = 6;

/** A round distance between traces that fits the median one. It stays while it roughly fits, so the picture is calm. */
export function spacingFor(sizes: readonly number[], current: number): number {
  const sorted = sizes.filter((size) => size > 0 && Number.isFinite(size)).sort((a, b) => a - b);
  const size = sorted[sorted.length >> 1];
  if (size === undefined || (size > current / 4 && size < current * 1.5)) return current;
  const decade = 10 ** Math.floor(Math.log10(size));
  return decade * (STEPS.find((step) => step * decade >= size) ?? 10);
}

export interface GainChooser {
  readonly element: HTMLElement;
  /** The distance between rows: the one that fits, unless the user has fixed another. */
  spacing(fitting: number, unit: string): number;
}

export function gainChooser(draw: () => void): GainChooser {
  let offered: number[] = [];
  let fixed: number | undefined;
  const choice = chooser("Gain", (position) => {
    fixed = offered[position - 1];
    draw();
  });
  return {
    element: choice.element,
    spacing(fitting, unit) {
      if (fixed) return fixed;
      const first = Math.round(STEPS.length * Math.log10(fitting)) - REACH;
      offered = Array.from({ length: 2 * REACH + 1 }, (_, n) => {
        const decade = Math.floor((first + n) / STEPS.length);
        return STEPS[first + n - STEPS.length * decade] * 10 ** decade;
      });
      choice.offer(["automatic", ...offered.map((size) => `${figure(size)} ${unit} a row`)]);
      return fitting;
    },
  };
}
