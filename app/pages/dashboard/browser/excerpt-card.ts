import { button, card, element } from "../../common/browser/dom.js";
import { replacePlots } from "../../common/browser/plots/chart.js";
import { type ExcerptView, excerptView } from "../../common/browser/plots/excerpt-view.js";
import type { Scene } from "../../common/browser/plots/scene.js";
import { alarmTime } from "../../common/browser/time-of-day.js";
import type { ExcerptDetails } from "../messages.js";
import type { Send } from "./connection.js";

const REFRESH_MS = 2000;
const FORGOTTEN =
  "The server has let go of these samples, to bound its memory or at a restart. With --record it keeps all of them on disk.";

export interface ExcerptCard {
  readonly element: HTMLElement;
  open(time: number): void;
  receive(details: ExcerptDetails): void;
}

/** The EEG around an alarm. It is hidden until one is opened, and grows while the minute after the alarm comes in. */
export function excerptCard(scene: Scene, send: Send): ExcerptCard {
  const [title, content] = [element("span"), element("div")];
  let wanted: { time: number; view?: ExcerptView } | undefined;
  let timer: number | undefined;
  const close = button("Close", () => {
    [wanted, panel.hidden] = [undefined, true];
    replacePlots(content);
  });
  const panel = Object.assign(card(title, [close], content), { id: "eeg", hidden: true });

  function ask(): void {
    clearTimeout(timer);
    if (wanted) send({ type: "excerpt", time: wanted.time, group: wanted.view?.group ?? 0 });
  }

  return {
    element: panel,
    open(time) {
      wanted = { time };
      ask();
    },
    receive({ time, group, excerpt, growing }) {
      // By now the stream's alarms have come, also if the page has only just turned to it.
      const alarm = scene.alarms.find((each) => each.time === time);
      if (wanted?.time !== time || !alarm) return;
      const isNew = !wanted.view;
      wanted.view ??= excerptView({ ...scene, time, driving: alarm.channels }, ask);
      if (isNew) {
        title.textContent = `EEG around the alarm at ${alarmTime(alarm)}`;
        replacePlots(content, element("p", "note", alarm.reason), wanted.view.element);
        panel.hidden = false;
      }
      if (group === wanted.view.group) wanted.view.show(excerpt ?? FORGOTTEN);
      else ask();
      if (isNew) panel.scrollIntoView({ block: "start" });
      clearTimeout(timer);
      if (growing) timer = window.setTimeout(() => panel.isConnected && ask(), REFRESH_MS);
    },
  };
}
