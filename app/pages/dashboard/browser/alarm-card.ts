import type { Alarm } from "../../../../src/model/alarm.js";
import { clock } from "../../../../src/model/text.js";
import { button, card, element } from "../../common/browser/dom.js";
import { eventStrip } from "../../common/browser/plots/event-strip.js";
import type { Scene, View } from "../../common/browser/plots/scene.js";
import { alarmTime } from "../../common/browser/time-of-day.js";

function entryOf(alarm: Alarm, onShow: (time: number) => void): HTMLElement {
  const { time, reason, channels } = alarm;
  const what = element(
    "div",
    "grow",
    reason,
    element("div", "note", `${channels.join(", ")} · ${clock(time)} from the start`),
  );
  return element(
    "li",
    "",
    element("b", "", alarmTime(alarm)),
    what,
    button("Show EEG", () => onShow(time)),
  );
}

/** The alarms over time, and as a list with the newest first. */
export function alarmCard(scene: Scene, onShow: (time: number) => void): View {
  const strip = eventStrip(scene);
  const list = element("ul", "alarms");
  const note = element("p", "note", "Raised when channels depart from their own recent baselines.");
  let listed: Scene["alarms"] | undefined;
  return {
    element: card("Alarms", [], note, strip.element, list),
    draw() {
      strip.draw();
      if (listed === scene.alarms) return;
      listed = scene.alarms;
      list.replaceChildren(
        ...(listed.length > 0
          ? listed.map((alarm) => entryOf(alarm, onShow)).reverse()
          : [element("li", "note", "None so far.")]),
      );
    },
  };
}
