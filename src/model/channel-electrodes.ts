import { bareLabel, modernName } from "./channel-names.js";

/** The rows of the 10–10 system from front to back (Acharya et al. 2016). From 7 on, three rows are named for the temporal lobe. */
const ROWS = [["AF"], ["F"], ["FC", "FT"], ["C", "T"], ["CP", "TP"], ["P"], ["PO"]];
const EARS = ["A1", "A2", "M1", "M2"];

const NAMES = [
  ..."Nz Fp1 Fpz Fp2 O1 Oz O2 O9 O10 I1 Iz I2".split(" "),
  ...EARS,
  ...ROWS.flatMap(([inner, outer = inner]) => [
    `${inner}z`,
    ...Array.from({ length: 10 }, (_, k) => `${k < 6 ? inner : outer}${k + 1}`),
  ]),
];
const ELECTRODES = new Map(NAMES.map((name) => [name.toLowerCase(), name]));

/**
 * The 10–10 electrodes of a label: one if it is referential, two if it is bipolar, and otherwise none.
 * `EEG T3-Ref` and `T3-A1` give `["T7"]`, and `FP1-F7` gives `["Fp1", "F7"]`.
 */
export function electrodesOf(label: string): string[] {
  const parts = bareLabel(label.replace(/#\d+$/, ""))
    // MNE numbers repeated labels: T8-P8-0.
    .replace(/-\d$/, "")
    .split(/ ?[-–:] ?(?:eeg )?/);
  const [first, second] = parts.map((part) => ELECTRODES.get(modernName(part)));
  if (!first || parts.length > 2) return [];
  return second && !EARS.includes(second) ? [first, second] : [first];
}
