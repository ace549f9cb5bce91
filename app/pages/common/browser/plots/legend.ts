import { STATUS_WORDS } from "../../wording.js";
import { type Child, element } from "../dom.js";
import { contextOf, type Hatched, hatch, SCALE_GRADIENT } from "./colours.js";

export function legend(...keys: readonly Child[]): HTMLElement {
  return element("div", "legend", ...keys);
}

/** One entry of a legend. */
export function key(shape: "line" | "area" | "dot" | "speck" | "bar", colour: string, text: Child): HTMLElement {
  const swatch = element("i", shape);
  swatch.style.background = colour;
  return element("span", "key", swatch, text);
}

export function hatchKey(status: Hatched, text = STATUS_WORDS[status]): HTMLElement {
  const swatch = element("canvas", "area");
  swatch.width = 18 * devicePixelRatio;
  swatch.height = 12 * devicePixelRatio;
  const context = contextOf(swatch);
  context.fillStyle = hatch(status);
  context.fillRect(0, 0, swatch.width, swatch.height);
  return element("span", "key", swatch, text);
}

export function scaleKey(title: Child, least: Child, greatest: Child): HTMLElement {
  const ramp = element("i", "ramp");
  ramp.style.background = SCALE_GRADIENT;
  return element("span", "key", element("b", "", title), least, ramp, greatest);
}
