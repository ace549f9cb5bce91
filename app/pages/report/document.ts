import type { Run } from "../../../src/model/output.js";
import type { Summary } from "../../../src/model/summary.js";
import { clock, counted } from "../../../src/model/text.js";
import { noAlarmWords } from "../../../src/monitoring/watched.js";
import { cautionsOf } from "../../../src/profiles/cautions.js";
import { BRAND, documentOf, html, type Markup, policyOf } from "../common/html.js";
import { endOf } from "../common/lane.js";
import { hypothesesOf } from "../common/null-hypothesis.js";
import { isSimulated } from "../common/wording.js";
import { bundle } from "../generated/report.js";
import { correctedTable } from "./corrected.js";
import { FIGURES_ID, type Figures, laneId, pairsId, type RecordingOutline } from "./data.js";
import { detectionScore } from "./detection-score.js";
import type { Excerpts } from "./excerpts.js";
import { methodsParagraph, profileOf } from "./methods.js";
import { packed } from "./packed.js";
import { type Presented, wasWatched } from "./recordings.js";
import { eventTable, summaryTable, unmeasuredTable } from "./tables.js";

export interface ReportContents {
  readonly runs: readonly Run[];
  readonly recordings: readonly Presented[];
  readonly summaries: readonly Summary[];
  readonly notes: readonly string[];
  readonly figures: Omit<Figures, "recordings" | "excerpts">;
  readonly excerpts: Excerpts;
}

const MOST_NAMED = 10;

const note = (text: string): Markup => html`<p class="note">${text}</p>`;

function section(id: string, title: string, content: Markup | readonly Markup[]): Markup {
  return html`<section class="card" id="${id}"><div class="heading"><h2>${title}</h2></div>\n${content}</section>\n`;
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

/** A recording that was never watched must not pass for one without a seizure. */
function unwatchedNotes(recordings: readonly Presented[]): Markup[] {
  return (["learning", "unmeasured"] as const).flatMap((state) => {
    const names = recordings.filter(({ watch }) => watch === state).map(({ name }) => name);
    const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
    return names.length > 0
      ? [html`<p class="remark">${names.slice(0, MOST_NAMED).join(", ")}${more}: ${noAlarmWords(state)}.</p>`]
      : [];
  });
}

function eventSection({ recordings, excerpts }: ReportContents): Markup | string {
  const marked = recordings.some(({ seizures }) => seizures);
  if (!marked && !recordings.some((each) => each.watch || wasWatched(each))) return "";
  const unwatched = unwatchedNotes(recordings);
  const none = `No alarm was raised${unwatched.length > 0 ? " in the others" : ""}${marked ? ", and no seizure is marked" : ""}.`;
  const anyWatched = unwatched.length === 0 || recordings.some(({ watch }) => watch === "watched");
  return section("events", marked ? "Alarms against the marked seizures" : "Alarms", [
    ...unwatched,
    ...detectionScore(recordings),
    eventTable(recordings, (event) => excerpts.outlines.findIndex(({ of }) => of === event)) ??
      (anyWatched ? note(none) : html``),
    ...excerpts.notes.map(note),
  ]);
}

function correctedSection(recordings: readonly Presented[]): Markup | string {
  const content = correctedTable(recordings);
  return content ? section("corrected", "Channels that stand out after correction", content) : "";
}

/** One self-contained page. It needs at least one recording. */
export function reportDocument(contents: ReportContents): string {
  const { runs, recordings, summaries, figures, excerpts } = contents;
  const { title, heading } = headingOf(contents);
  const withReadings = recordings.filter(({ lanes }) => lanes.size > 0);
  const lasts = ({ lanes }: Presented): boolean => [...lanes.values()].some(({ start }) => start.length > 1);
  const timed =
    withReadings.length === 1 || withReadings.some((each) => lasts(each) || each.pairs.size > 1) ? withReadings : [];
  // A file may hold alarms alone.
  const ofReadings = withReadings.length > 0 ? section : () => "";
  const unknown = note("The readings have no run line, so their parameters are unknown.");
  const overTime = [
    html`<div class="stack" id="timeline"></div>`,
    eventSection(contents),
    html`<div class="stack" id="eeg"></div>`,
    correctedSection(recordings),
  ];
  const bySet = [
    html`<div class="stack" id="figures"></div>`,
    ofReadings("summary", "Summary", summaryTable(summaries)),
  ];
  // A monitored recording is read for its course; a study, for its figures.
  const monitored = recordings.some(wasWatched) || runs.every(({ profile }) => profile.name === "monitor");
  const profiles = runs.flatMap((run) => profileOf(run) ?? []);
  const hypotheses = [...new Set(profiles.flatMap((profile) => hypothesesOf(profile) ?? []))];
  const body = html`<header>${BRAND}<span class="note">Report · research tool, not a medical device</span></header>
<main class="stack">
${heading}
${hypotheses.map((text) => html`<p class="note"><b>Null hypothesis:</b> ${text}.</p>`)}
${contents.notes.map((text) => html`<p class="remark">${text}</p>`)}
${monitored ? [overTime, bySet.toReversed()] : [bySet, overTime]}
${ofReadings("unmeasured", "Windows that could not be measured", unmeasuredTable(recordings) ?? note("None: every window was measured."))}
${section("methods", "Methods", runs.length > 0 ? runs.map(methodsOf) : unknown)}
</main>
${packed(FIGURES_ID, { ...figures, recordings: timed.map(outlineOf), excerpts: excerpts.outlines.map(({ of: _, ...outline }) => outline) } satisfies Figures)}
${timed.map(({ lanes }, r) => [...lanes.values()].map((lane, c) => packed(laneId(r, c), lane)))}
${timed.map(({ pairs }, r) => packed(pairsId(r), [...pairs.values()]))}
${excerpts.parts}`;
  return documentOf({ title: `${title} · Phasewatch report`, bundle, policy: policyOf(bundle), body });
}
