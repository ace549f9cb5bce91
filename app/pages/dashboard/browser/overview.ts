import { button, card, element, setText } from "../../common/browser/dom.js";
import { alarmTime } from "../../common/browser/time-of-day.js";
import type { Glance } from "../messages.js";

const HEAD = ["Stream", "State", "Channels", "Channels above chance", "Baseline", "Last alarm"];
const STATES = { live: "live", stalled: "no samples", ended: "ended" };

function cellsOf({ state, overloaded, notice, channels, aboveChance, baseline, alarm }: Glance): string[] {
  return [
    [STATES[state], overloaded && "overloaded", notice && "recording failed"].filter(Boolean).join(", "),
    String(channels),
    aboveChance.map(({ name, above }) => `${name} ${above}`).join(", ") || "–",
    baseline ?? "–",
    alarm ? alarmTime(alarm) : "none",
  ];
}

/** A line for each stream. It is hidden while there is only one. */
export function overviewCard(onChoose: (id: number) => void): {
  element: HTMLElement;
  show(glances: readonly Glance[], current?: number): void;
} {
  const body = element("tbody");
  const head = element("thead", "", element("tr", "", ...HEAD.map((title) => element("th", "", title))));
  const panel = Object.assign(card("All streams", [], element("div", "", element("table", "", head, body))), {
    id: "overview",
    hidden: true,
  });
  let listed = "";
  const rowOf = ({ id, name }: Glance): HTMLElement =>
    element(
      "tr",
      "",
      element(
        "td",
        "",
        button(name, () => onChoose(id)),
      ),
      ...HEAD.slice(1).map(() => element("td")),
    );
  return {
    element: panel,
    show(glances, current) {
      panel.hidden = glances.length < 2;
      const listing = JSON.stringify(glances.map(({ id, name }) => [id, name]));
      if (listing !== listed) body.replaceChildren(...glances.map(rowOf));
      listed = listing;
      for (const [n, glance] of glances.entries()) {
        const row = body.rows[n];
        row.ariaCurrent = String(glance.id === current);
        row.dataset.alarm = String(glance.alarm?.recent ?? false);
        for (const [column, text] of cellsOf(glance).entries()) setText(row.cells[column + 1], text);
      }
    },
  };
}
