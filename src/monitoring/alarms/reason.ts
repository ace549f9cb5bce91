import type { Rule } from "../../model/alarm-rules.js";
import { counted } from "../../model/text.js";

/** `lineLength` as `line length`. */
export const inWords = (feature: string): string =>
  feature.replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

function departure({ scale, direction, threshold }: Rule): string {
  const size = Number(threshold.toPrecision(4));
  if (scale === "spread") return `over ${size} robust SD ${direction === "either" ? "from" : direction} its baseline`;
  const [above, below] = [`above ${size} times`, `below 1/${size} of`];
  return `${{ above, below, either: `${above} or ${below}` }[direction]} its baseline`;
}

/** What a rule asks of a channel, such as `line length above 3 times its baseline in 2 windows`. */
export function reasonOf(rule: Rule): string {
  const power = `${rule.needed < rule.windows ? `${rule.needed} of ` : ""}${counted(rule.windows, "window")}`;
  return `${inWords(rule.feature)} ${rule.significant ? "significant and " : ""}${departure(rule)} in ${power}`;
}
