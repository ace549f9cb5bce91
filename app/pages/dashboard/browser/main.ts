import { INDICATORS } from "../../../../src/model/reading.js";
import { card, chooser, element, setText } from "../../common/browser/dom.js";
import { replacePlots } from "../../common/browser/plots/chart.js";
import { capitalised, INDICATOR_SENTENCES } from "../../common/wording.js";
import type { AnalysisWords, Glance, ServerMessage, StreamSummary } from "../messages.js";
import { alarmBanner } from "./alarm-banner.js";
import { connect, socketUrl, token } from "./connection.js";
import { overviewCard } from "./overview.js";
import { type StreamView, streamView } from "./stream-view.js";

const STATES = {
  connecting: "Connecting…",
  waiting: "Waiting for a stream",
  live: "Live",
  stalled: "No samples are arriving",
  ended: "Stream ended",
  lost: "Disconnected. Reconnecting…",
};

const STALLED_MS = 6000;

const [header, main] = document.querySelectorAll<HTMLElement>("header, main");
const content = element("div");
const status = element("span", "status");
let streams: readonly StreamSummary[] = [];
let analysis: AnalysisWords = { settings: "" };
let glances: readonly Glance[] = [];
let view: StreamView | undefined;
/** False from a lost connection until the next listing. The server may have restarted, so its ids mean nothing. */
let connected = false;
let samplesAt = 0;

function setState(state: keyof typeof STATES): void {
  if (document.body.dataset.state !== state) document.body.dataset.state = state;
  setText(status, STATES[state]);
}

function showState(): void {
  const stream = streams.find(({ id }) => id === view?.id);
  if (!stream) setState("waiting");
  else if (stream.ended) setState("ended");
  else setState(performance.now() - samplesAt > STALLED_MS ? "stalled" : "live");
}

function emptyCard(): HTMLElement {
  const command = `phasewatch replay night.edf --to ${socketUrl("ingest")}${token === null ? "" : " --token YOUR_TOKEN"}`;
  const panel = card(
    "No stream yet",
    [],
    element("p", "", "Send a recording as a device would, and it appears here:"),
    element("pre", "", command),
    element("p", "note", "Every few seconds of each channel are then put to two questions."),
    ...INDICATORS.map((name) =>
      element("p", "note", element("b", "", `${capitalised(name)}. `), INDICATOR_SENTENCES[name]),
    ),
  );
  panel.classList.add("empty");
  return panel;
}

function showTitle(): void {
  const { names } = banner;
  const alarms =
    names.length > 0 ? [`⚠ Alarm on ${names[0]}${names.length > 1 ? ` and ${names.length - 1} more` : ""}`] : [];
  document.title = [...alarms, ...(view ? [view.name] : []), "Phasewatch"].join(" · ");
}

function showGlances(): void {
  const own = glances.find(({ id }) => id === view?.id);
  if (own) view?.takeGlance(own);
  overview.show(glances, view?.id);
  showTitle();
}

function show(stream: StreamSummary | undefined): void {
  if (!connected || !stream || stream.id !== view?.id) {
    view = stream && streamView(stream, analysis, send);
    samplesAt = performance.now();
    replacePlots(content, view?.element ?? emptyCard());
  }
  connected = true;
  choice.element.hidden = streams.length < 2;
  choice.offer(
    streams.map(({ name, ended }) => (ended ? `${name} (ended)` : name)),
    stream && streams.indexOf(stream),
  );
  showGlances();
  showState();
}

/** The page stays with its stream. Once that has ended, it moves on to a new one: of the same name if there is one. */
function streamToShow(known: ReadonlySet<number>): StreamSummary | undefined {
  const name = view?.name ?? new URLSearchParams(location.search).get("stream");
  const current = connected ? streams.find(({ id }) => id === view?.id) : undefined;
  if (current && !current.ended) return current;
  const candidates = current ? streams.filter(({ id }) => !known.has(id)) : streams;
  return candidates.find((stream) => stream.name === name) ?? candidates[0] ?? current;
}

function receive(message: ServerMessage): void {
  if (message.type === "streams") {
    const known = new Set(streams.map(({ id }) => id));
    streams = message.streams;
    if (!connected) glances = [];
    analysis = message.analysis;
    show(streamToShow(known));
    return;
  }
  if (message.type === "overview") {
    glances = message.glances;
    banner.take(glances);
    showGlances();
  }
  if (message.type === "traces") samplesAt = performance.now();
  if ("stream" in message && message.stream === view?.id) view.receive(message);
  showState();
}

const choice = chooser("Stream", (position) => {
  if (connected) show(streams[position]);
});
const overview = overviewCard((id) => connected && show(streams.find((stream) => stream.id === id)));
const banner = alarmBanner((name, time) => {
  const glance = glances.find((each) => each.name === name && each.alarm?.time === time);
  const stream = streams.find(({ id }) => id === glance?.id);
  if (!connected || !stream) return;
  show(stream);
  view?.openAlarm(time);
}, showTitle);
const send = connect(receive, () => {
  connected = false;
  setState("lost");
});
choice.element.hidden = true;
status.setAttribute("role", "status");
header.append(choice.element, status, banner.element);
main.append(overview.element, content);
// The plots take their colours when the page loads.
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => location.reload());
setState("connecting");
