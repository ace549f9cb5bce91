import type { Alarm } from "../../../../src/model/alarm.js";
import { clock } from "../../../../src/model/text.js";
import { card, element } from "../../common/browser/dom.js";
import { eventStrip } from "../../common/browser/plots/event-strip.js";
import type { Scene, View } from "../../common/browser/plots/scene.js";

function entryOf({ time, reason, channels }: Alarm): HTMLElement {
  const what = element("div", "", reason, element("div", "note", channels.join(", ")));
  return element("li", "", element("b", "", clock(time)), what);
}

/** The alarms over time, and as a list with the newest first. */
export function alarmCard(scene: Scene): View {
  const strip = eventStrip(scene);
  const list = element("ul", "alarms");
  const note = element("p", "note", "Raised when a channel departs from its own recent baseline.");
  let listed: Scene["alarms"] | undefined;
  return {
    element: card("Alarms", [], note, strip.element, list),
    draw() {
      strip.draw();
      if (listed === scene.alarms) return;
      listed = scene.alarms;
      list.replaceChildren(
        ...(listed.length > 0 ? listed.map(entryOf).reverse() : [element("li", "note", "None so far.")]),
      );
    },
  };
}
