import { gzipSync } from "node:zlib";
import type { Run } from "../../../src/model/output.js";
import type { Summary } from "../../../src/model/summary.js";
import { clock, counted } from "../../../src/model/text.js";
import { cautionsOf } from "../../../src/profiles/cautions.js";
import { BRAND, documentOf, html, type Markup, policyOf } from "../common/html.js";
import { endOf } from "../common/lane.js";
import { isSimulated } from "../common/wording.js";
import { bundle } from "../generated/report.js";
import { FIGURES_ID, type Figures, laneId, type RecordingOutline } from "./data.js";
import { detectionScore } from "./detection-score.js";
import { methodsParagraph, profileOf } from "./methods.js";
import { type Presented, wasWatched } from "./recordings.js";
import { eventTable, summaryTable, unmeasuredTable } from "./tables.js";

export interface ReportContents {
  readonly runs: readonly Run[];
  readonly recordings: readonly Presented[];
  readonly summaries: readonly Summary[];
  readonly notes: readonly string[];
  readonly figures: Omit<Figures, "recordings">;
}

const note = (text: string): Markup => html`<p class="note">${text}</p>`;

function section(id: string, title: string, content: Markup | readonly Markup[]): Markup {
  return html`<section class="card" id="${id}"><div class="heading"><h2>${title}</h2></div>\n${content}</section>\n`;
}

function packed(id: string, data: unknown): Markup {
  const markup = gzipSync(JSON.stringify(data), { level: 4 }).toString("base64");
  return html`<script type="application/gzip" id="${id}">${{ markup }}</script>\n`;
}

function outlineOf(recording: Presented): RecordingOutline {
  const { name, source, lanes, alarms, seizures } = recording;
  const channels = [...lanes.keys()];
  return { name, simulated: isSimulated(source, channels), channels, alarms, watched: wasWatched(recording), seizures };
}

function headingOf({ runs, recordings, summaries }: ReportContents): { title: string; heading: Markup } {
  const [first] = recordings;
  const single = recordings.length === 1;
  const sets = summaries.length > 1 ? ` in ${summaries.length} sets` : "";
  const title = single ? first.name : `${counted(recordings.length, "recording")}${sets}`;
  const windows = summaries.reduce((sum, summary) => sum + summary.windows, 0);
  const facts = [
    ...(single && windows > 0
      ? [counted(first.lanes.size, "channel"), `${clock(endOf([...first.lanes.values()]))} long`]
      : []),
    counted(windows, "window"),
    ...new Set(runs.map(({ profile }) => `${profile.name} profile`)),
  ];
  const simulated = recordings.filter((recording) => outlineOf(recording).simulated).length;
  const badge = simulated === recordings.length ? "Simulated signal" : "Includes simulated signals";
  const heading = html`<div class="heading"><h1>${title}</h1>${simulated > 0 ? html`<span class="badge">${badge}</span>` : ""}
<span class="note">${facts.join(" · ")}</span></div>`;
  return { title, heading };
}

function methodsOf(run: Run): Markup {
  const profile = profileOf(run);
  const cautions = profile ? cautionsOf(profile) : [];
  return html`<p class="prose">${methodsParagraph(run)}</p>
${cautions.map((caution) => html`<p class="remark">${caution}</p>`)}
<details><summary>The run's parameters as JSON</summary><pre>${JSON.stringify(run, null, 2)}</pre></details>`;
}

function eventSection(recordings: readonly Presented[]): Markup | string {
  const marked = recordings.some(({ seizures }) => seizures);
  if (!marked && !recordings.some(wasWatched)) return "";
  const events = eventTable(recordings) ?? note(`No alarm was raised${marked ? ", and no seizure is marked" : ""}.`);
  return section("events", marked ? "Alarms against the marked seizures" : "Alarms", [
    ...detectionScore(recordings),
    events,
  ]);
}

/** One self-contained page. It needs at least one recording. */
export function reportDocument(contents: ReportContents): string {
  const { runs, recordings, summaries, figures } = contents;
  const { title, heading } = headingOf(contents);
  const withReadings = recordings.filter(({ lanes }) => lanes.size > 0);
  const lasts = ({ lanes }: Presented): boolean => [...lanes.values()].some(({ start }) => start.length > 1);
  const timed = withReadings.length === 1 || withReadings.some(lasts) ? withReadings : [];
  // A file may hold alarms alone.
  const ofReadings = withReadings.length > 0 ? section : () => "";
  const unknown = note("The readings have no run line, so their parameters are unknown.");
  const overTime = [html`<div class="stack" id="timeline"></div>`, eventSection(recordings)];
  const bySet = [
    html`<div class="stack" id="figures"></div>`,
    ofReadings("summary", "Summary", summaryTable(summaries)),
  ];
  // A monitored recording is read for its course; a study, for its figures.
  const monitored = recordings.some(wasWatched) || runs.every(({ profile }) => profile.name === "monitor");
  const body = html`<header>${BRAND}<span class="note">Report · research tool, not a medical device</span></header>
<main class="stack">
${heading}
${contents.notes.map((text) => html`<p class="remark">${text}</p>`)}
${monitored ? [overTime, bySet.toReversed()] : [bySet, overTime]}
${ofReadings("unmeasured", "Windows that could not be measured", unmeasuredTable(recordings) ?? note("None: every window was measured."))}
${section("methods", "Methods", runs.length > 0 ? runs.map(methodsOf) : unknown)}
</main>
${packed(FIGURES_ID, { ...figures, recordings: timed.map(outlineOf) } satisfies Figures)}
${timed.map(({ lanes }, r) => [...lanes.values()].map((lane, c) => packed(laneId(r, c), lane)))}`;
  return documentOf({ title: `${title} · Phasewatch report`, bundle, policy: policyOf(bundle), body });
}
