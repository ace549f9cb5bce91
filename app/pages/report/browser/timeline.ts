import { button, card, chooser, element } from "../../common/browser/dom.js";
import { focusChooser, indicatorCard, indicatorsIn, measureCard } from "../../common/browser/plots/cards.js";
import { replacePlots } from "../../common/browser/plots/chart.js";
import { eventStrip } from "../../common/browser/plots/event-strip.js";
import { hasHeadMap, headCard } from "../../common/browser/plots/head-map.js";
import { pairCard } from "../../common/browser/plots/pair-card.js";
import type { Scene, View } from "../../common/browser/plots/scene.js";
import { endOf, type Lane, type PairLane, startOf } from "../../common/lane.js";
import { laneId, pairsId, type RecordingOutline } from "../data.js";
import { unpack } from "./unpack.js";

const LEAST_SECONDS = 4;

/** Lets the browser paint and take input. */
const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

function viewsOf(scene: Scene, { watched, seizures }: RecordingOutline): View[] {
  const indicators = indicatorsIn(scene.lanes);
  const views = [
    ...indicators.map((name) => indicatorCard(scene, name)),
    ...(indicators.length > 0 && hasHeadMap(scene.channels) ? [headCard(scene, indicators)] : []),
    ...(scene.pairs?.length ? [pairCard(scene)] : []),
    measureCard(scene),
  ];
  if (!watched && !seizures) return views;
  const { element: strip, draw } = eventStrip(scene);
  return [{ element: card(seizures ? "Alarms and marked seizures" : "Alarms", [], strip), draw }, ...views];
}

function recordingView(
  outline: RecordingOutline,
  lanes: readonly Lane[],
  pairs: readonly PairLane[],
): { controls: HTMLElement[]; cards: HTMLElement[]; draw(): Promise<void> } {
  const first = startOf(lanes);
  // An alarm is raised after its last window has ended.
  const last = Math.max(endOf(lanes), first + LEAST_SECONDS, (outline.alarms.at(-1)?.time ?? 0) + 1);
  const scene: Scene = { ...outline, lanes, pairs, from: first, to: last, onZoom };
  const views = viewsOf(scene, outline);
  const focus = focusChooser(scene, draw);
  const whole = button("Show all", () => onZoom());
  whole.disabled = true;

  async function draw(): Promise<void> {
    for (const view of [focus, ...views]) {
      view.draw();
      await nextTask();
    }
  }

  function onZoom(stretch?: readonly [number, number]): void {
    const [from, to] = stretch ?? [first, last];
    Object.assign(scene, { from, to: Math.max(to, from + LEAST_SECONDS) });
    whole.disabled = !stretch;
    void draw();
  }

  const controls = [
    ...(outline.simulated ? [element("span", "badge", "Simulated signal")] : []),
    element("span", "note grow", "Drag across a plot to zoom in."),
    focus.element,
    whole,
  ];
  return { controls, cards: views.map((view) => view.element), draw };
}

/** One recording at a time, over time. Only the chosen one's readings are unpacked. */
export async function showTimeline(place: HTMLElement, recordings: readonly RecordingOutline[]): Promise<void> {
  const [controls, cards] = [
    element("div", "heading grow"),
    element("div", "stack", element("p", "note", "Drawing the plots…")),
  ];
  const choice = chooser("Recording", show);
  let chosen = 0;

  async function show(position: number): Promise<void> {
    chosen = position;
    const outline = recordings[position];
    const lanes = await Promise.all(outline.channels.map((_, channel) => unpack<Lane>(laneId(position, channel))));
    const pairs = await unpack<PairLane[]>(pairsId(position));
    if (chosen !== position) return;
    // The page's heading already says so of a single recording.
    const view = recordingView({ ...outline, simulated: outline.simulated && recordings.length > 1 }, lanes, pairs);
    controls.replaceChildren(...view.controls);
    replacePlots(cards, ...view.cards);
    await view.draw();
  }

  choice.offer(recordings.map(({ name }) => name));
  choice.element.hidden = recordings.length === 1;
  place.append(element("div", "heading toolbar", choice.element, controls), cards);
  await show(0);
}
