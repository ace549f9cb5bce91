import { electrodesOf } from "../../../src/model/channel-electrodes.js";

/** Seen from above with the nose up: x to the right and y to the front. The line through nasion and inion is at 1. */
export type Place = readonly [x: number, y: number];

/** From front to back, a tenth of the way from nasion to inion apart. */
const ROWS = [["N"], ["Fp"], ["AF"], ["F"], ["FC", "FT"], ["C", "T"], ["CP", "TP"], ["P"], ["PO"], ["O"], ["I"]];
/** Of the ring through Fpz, T7 and Oz. */
const RING = 0.8;
const EARS: Readonly<Record<string, Place>> = { A1: [-1.08, 0], A2: [1.08, 0], M1: [-1.02, -0.3], M2: [1.02, -0.3] };

function placeOfElectrode(name: string): Place {
  const [, letters, digits] = /^(\D+?)(z|\d+)$/.exec(name) ?? [];
  const row = ROWS.findIndex((names) => names.includes(letters));
  if (row < 0) return EARS[name];
  const middle = 1 - row / 5;
  if (digits === "z") return [0, middle];
  const [side, column] = [Number(digits) % 2 === 1 ? -1 : 1, Math.ceil(Number(digits) / 2)];
  const angle = (Math.PI * Math.min(row, 9)) / 10;
  const onRing = (radius: number): Place => [side * radius * Math.sin(angle), radius * Math.cos(angle)];
  if (column === 5 || letters === "I") return onRing(1);
  const [x, y] = onRing(RING);
  const share = letters === "Fp" || letters === "O" ? 1 : column / 4;
  return [share * x, middle + share * (y - middle)];
}

/** Where a channel with a 10–20 or 10–10 label lies. A bipolar one lies between its electrodes. */
export function placeOnHead(label: string): Place | undefined {
  const places = electrodesOf(label).map(placeOfElectrode);
  const [first, last] = [places[0], places[places.length - 1]];
  return first && [(first[0] + last[0]) / 2, (first[1] + last[1]) / 2];
}
