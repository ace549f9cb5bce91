import { counted } from "../../../../src/model/text.js";
import { chooser, element, setText } from "../../common/browser/dom.js";
import { focusChooser, indicatorCard, indicatorsIn, measureCard } from "../../common/browser/plots/cards.js";
import { hasHeadMap, headCard } from "../../common/browser/plots/head-map.js";
import { pairCard } from "../../common/browser/plots/pair-card.js";
import type { Scene, View } from "../../common/browser/plots/scene.js";
import { appendLane, emptyLane, endOf, forgetBefore, startOf } from "../../common/lane.js";
import { figure, isSimulated } from "../../common/wording.js";
import {
  type AnalysisWords,
  type Glance,
  HISTORY_SECONDS,
  type ServerMessage,
  type StreamSummary,
} from "../messages.js";
import { alarmCard } from "./alarm-card.js";
import type { Send } from "./connection.js";
import { excerptCard } from "./excerpt-card.js";
import { frameQueue } from "./frame-queue.js";
import { tiles } from "./tiles.js";
import { tracesCard } from "./traces.js";
import { windowCard } from "./window-card.js";

const SPANS_MINUTES = [2, 10, 30, HISTORY_SECONDS / 60];
/** A young stream's time axis grows in steps of this, so that it does not move with every window. */
const GROWTH_SECONDS = 60;

export interface StreamView {
  readonly id: number;
  readonly name: string;
  readonly element: HTMLElement;
  openAlarm(time: number): void;
  takeGlance(glance: Glance): void;
  receive(message: Extract<ServerMessage, { stream: number }>): void;
}

/** They outlast a stream. */
let [spanPosition, timePosition] = [1, 0];

/** Everything on the page that belongs to one stream. It asks the server for the stream's history and news. */
export function streamView(stream: StreamSummary, analysis: AnalysisWords, send: Send): StreamView {
  const { id, name, channels } = stream;
  send({ type: "watch", stream: id });
  const scene: Scene = {
    channels,
    lanes: channels.map(emptyLane),
    alarms: [],
    from: 0,
    to: GROWTH_SECONDS,
    onPick(address) {
      scene.picked = address;
      scene.focus = address.channel;
      send({ type: "inspect", ...address });
      drawReadings();
    },
  };
  const traces = tracesCard(stream, scene, send);
  const eeg = excerptCard(scene, send);
  const notice = Object.assign(element("p", "remark"), { hidden: true });
  let epoch: number | undefined;
  const inspector = windowCard(stream, () => {
    scene.picked = undefined;
    scene.focus = undefined;
    drawReadings();
  });
  const [glance, focus] = [tiles(scene), focusChooser(scene, drawReadings)];
  const [upper, lower] = [element("div", "columns"), element("div", "columns")];
  const hint = element("p", "note", "Click a window in a heat map to see its signal, its surrogates and its tests.");
  const cards = new Map<string, View>();
  const drawSoon = frameQueue();

  function addCard(key: string, place: HTMLElement, make: () => View): void {
    if (cards.has(key)) return;
    const made = make();
    cards.set(key, made);
    place.append(made.element);
  }

  function drawReadings(): void {
    const { lanes } = scene;
    scene.epoch = timePosition === 0 ? epoch : undefined;
    // An alarm is raised after its last window has ended.
    const end = Math.max(endOf(lanes), (scene.alarms.at(-1)?.time ?? -1) + 1);
    const span = 60 * SPANS_MINUTES[spanPosition];
    const oldest = Math.min(end, startOf(lanes));
    scene.from = Math.max(oldest, end - span);
    scene.to = scene.from + Math.min(span, GROWTH_SECONDS * Math.max(1, Math.ceil((end - oldest) / GROWTH_SECONDS)));
    const indicators = indicatorsIn(lanes);
    for (const indicator of indicators) addCard(indicator, upper, () => indicatorCard(scene, indicator));
    if (end > 0) addCard("values", lower, () => measureCard(scene));
    if (lanes.some((lane) => "learning" in lane) || scene.alarms.length > 0) {
      addCard("alarms", lower, () => alarmCard(scene, eeg.open));
    }
    if (indicators.length > 0 && hasHeadMap(channels)) addCard("head", lower, () => headCard(scene, indicators));
    if (scene.pairs?.length) addCard("pairs", lower, () => pairCard(scene));
    // The clicked window opens right under the first heat maps.
    const first = indicators.length > 0 ? upper : lower;
    if (first.nextSibling !== inspector.element) first.after(inspector.element);
    hint.hidden = end === 0;
    for (const view of [glance, focus, traces, ...cards.values()]) drawSoon(view.draw);
  }

  const span = chooser("Last", (position) => {
    spanPosition = position;
    drawReadings();
  });
  span.offer(
    SPANS_MINUTES.map((minutes) => `${minutes} min`),
    spanPosition,
  );
  const time = chooser("Time", (position) => {
    timePosition = position;
    drawReadings();
  });
  time.offer(["of day", "from the start"], timePosition);
  const hypothesis = analysis.hypothesis
    ? [element("p", "note", element("b", "", "Null hypothesis: "), `${analysis.hypothesis}.`)]
    : [];
  const title = element(
    "div",
    "heading",
    element("h1", "", name),
    ...(isSimulated(name, channels) ? [element("span", "badge", "Simulated signal")] : []),
    element(
      "span",
      "note grow",
      `${counted(channels.length, "channel")} at ${figure(stream.samplingRate, 6)} Hz · ${analysis.settings}`,
    ),
    focus.element,
    span.element,
    time.element,
  );
  const root = element(
    "div",
    "stack",
    title,
    ...hypothesis,
    notice,
    glance.element,
    eeg.element,
    traces.element,
    hint,
    upper,
    lower,
  );
  drawSoon(drawReadings);

  return {
    id,
    name,
    element: root,
    openAlarm: eeg.open,
    takeGlance({ epoch: newest, notice: text = "" }) {
      setText(notice, text);
      notice.hidden = !text;
      if (newest !== epoch) drawSoon(drawReadings);
      epoch = newest;
    },
    receive(message) {
      if (message.type === "excerpt") return eeg.receive(message);
      if (message.type === "window") {
        if (message.start === scene.picked?.start && message.channel === scene.picked.channel) inspector.show(message);
        return;
      }
      if (message.type === "traces") traces.receive(message);
      else if (message.type === "alarms") scene.alarms = message.alarms;
      else if (message.type === "rows") {
        scene.pairs = message.pairs.map((pair, p) => scene.pairs?.[p] ?? { pair, lane: emptyLane() });
        const all = [...scene.lanes, ...scene.pairs.map(({ lane }) => lane)];
        for (const [n, lane] of all.entries()) appendLane(lane, message.lanes[n]);
        const cutoff = endOf(scene.lanes) - HISTORY_SECONDS;
        for (const lane of all) forgetBefore(lane, cutoff);
      }
      drawSoon(message.type === "traces" ? traces.draw : drawReadings);
    },
  };
}
