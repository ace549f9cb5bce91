// The state of a stream at a glance.
import { SIGNIFICANCE } from "../../../../src/model/limits.js";
import { INDICATORS, type IndicatorName } from "../../../../src/model/reading.js";
import { counted } from "../../../../src/model/text.js";
import { element, setText } from "../../common/browser/dom.js";
import { indicatorsIn } from "../../common/browser/plots/cards.js";
import type { Scene, View } from "../../common/browser/plots/scene.js";
import { alarmTime } from "../../common/browser/time-of-day.js";
import { mostRejectionsByChance } from "../../common/chance-band.js";
import { endOf, indicatorColumn, type Lane, statusAt, valueAt, windowAt } from "../../common/lane.js";
import { capitalised, STATUS_WORDS } from "../../common/wording.js";

/** An alarm stays in the foreground for this long. */
const RECENT_ALARM_SECONDS = 60;

interface Statement {
  readonly headline: string;
  readonly detail: string;
  readonly tone?: "raised" | "alarm";
}

const latest = (lanes: readonly Lane[], column: string): number[] =>
  lanes.map((lane) => valueAt(lane, column, lane.start.length - 1)).filter((value) => !Number.isNaN(value));

function indicatorStatement({ lanes }: Scene, name: IndicatorName): Statement | undefined {
  if (!indicatorsIn(lanes).includes(name)) return undefined;
  const tested = latest(lanes, indicatorColumn(name, "rollingP"));
  if (tested.length === 0) return { headline: "Not measured", detail: "in the latest window" };
  const above = tested.filter((p) => p <= SIGNIFICANCE).length;
  const windows = Math.max(...latest(lanes, indicatorColumn(name, "windows")));
  return {
    headline: `${above} of ${counted(tested.length, "channel")}`,
    detail: `above chance ${windows > 1 ? `over the last ${windows} windows` : "in the last window"}`,
    // Among many channels, a few are above chance by chance.
    tone: above > mostRejectionsByChance(tested.length, SIGNIFICANCE) ? "raised" : undefined,
  };
}

function windowStatement({ lanes, from }: Scene): Statement {
  const tally = new Map<string, number>();
  let total = 0;
  for (const lane of lanes) {
    for (let at = Math.max(0, windowAt(lane, from)); at < lane.start.length; at++, total++) {
      const status = statusAt(lane, at);
      const word = STATUS_WORDS[status];
      if (status !== "ok") tally.set(word, (tally.get(word) ?? 0) + 1);
    }
  }
  if (total === 0) return { headline: "None yet", detail: "waiting for the first whole window" };
  const detail = [...tally].map(([word, count]) => `${count} ${word}`).join(", ");
  return { headline: `${total} in view`, detail: detail || "all measured" };
}

function alarmStatement({ lanes, alarms }: Scene): Statement | undefined {
  const last = alarms.at(-1);
  if (last && last.time > endOf(lanes) - RECENT_ALARM_SECONDS) {
    return { headline: `Alarm at ${alarmTime(last)}`, detail: last.reason, tone: "alarm" };
  }
  const states = latest(lanes, "learning");
  const learning = states.filter(Boolean).length;
  if (learning > 0 && learning === states.length) {
    return { headline: "Learning the baseline", detail: "no alarm can be raised yet" };
  }
  const watching = learning > 0 ? `${counted(learning, "channel")} still learning` : "baseline ready";
  if (last) return { headline: `Last at ${alarmTime(last)}`, detail: watching };
  return states.length > 0 ? { headline: "None", detail: watching } : undefined;
}

function tile(title: string, state: () => Statement | undefined): View {
  const [headline, detail] = [element("strong"), element("span", "note")];
  const box = element("div", "tile", element("span", "note", title), headline, detail);
  box.id = `${title.toLowerCase()}-tile`;
  return {
    element: box,
    draw() {
      const statement = state();
      box.hidden = !statement;
      box.dataset.tone = statement?.tone ?? "";
      setText(headline, statement?.headline ?? "");
      setText(detail, statement?.detail ?? "");
      detail.title = statement?.detail ?? "";
    },
  };
}

export function tiles(scene: Scene): View {
  const alarms = tile("Alarms", () => alarmStatement(scene));
  alarms.element.setAttribute("role", "status");
  const all = [
    ...INDICATORS.map((name) => tile(capitalised(name), () => indicatorStatement(scene, name))),
    alarms,
    tile("Windows", () => windowStatement(scene)),
  ];
  return {
    element: element("div", "tiles", ...all.map((each) => each.element)),
    draw() {
      for (const each of all) each.draw();
    },
  };
}
