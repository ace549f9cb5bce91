import { button, element } from "../../common/browser/dom.js";
import { alarmTime } from "../../common/browser/time-of-day.js";
import type { Glance } from "../messages.js";

export interface AlarmBanner {
  readonly element: HTMLElement;
  /** The streams whose alarms are shown, newest first. */
  readonly names: readonly string[];
  take(glances: readonly Glance[]): void;
}

/** Shows each stream's newest alarm until it is dismissed, whichever stream the page is on. */
export function alarmBanner(onShow: (name: string, time: number) => void, onChange: () => void): AlarmBanner {
  const banner = Object.assign(element("div", "banner"), { role: "alert" });
  const lines = new Map<string, HTMLElement>();
  const seen = new Set<string>();

  function dismiss(name: string): void {
    lines.get(name)?.remove();
    lines.delete(name);
    onChange();
  }

  return {
    element: banner,
    get names() {
      return [...lines.keys()].reverse();
    },
    take(glances) {
      for (const { name, alarm } of glances.toReversed()) {
        const key = JSON.stringify([name, alarm?.time, alarm?.clock]);
        if (!alarm?.recent || seen.has(key)) continue;
        seen.add(key);
        dismiss(name);
        const line = element(
          "div",
          "heading",
          element("b", "", `Alarm on ${name} at ${alarmTime(alarm)}`),
          element("span", "note grow", alarm.reason),
          button("Show EEG", () => onShow(name, alarm.time)),
          button("Dismiss", () => dismiss(name)),
        );
        lines.set(name, line);
        banner.prepend(line);
        onChange();
      }
    },
  };
}
