import { counted } from "../../../src/model/text.js";
import { scoreDetection } from "../../../src/monitoring/scoring/detection.js";
import type { ScoredRecording } from "../../../src/monitoring/scoring/recording.js";
import { html, type Markup } from "../common/html.js";
import { endOf, startOf } from "../common/lane.js";
import { figure, pValue } from "../common/wording.js";
import { type Presented, wasWatched } from "./recordings.js";

/** Only the stretch that was analysed counts, and the seizures in it. */
function scored({ lanes, alarms, seizures = [] }: Presented): ScoredRecording {
  const [from, to] = [startOf([...lanes.values()]), endOf([...lanes.values()])];
  return {
    alarms: alarms.filter(({ kind }) => kind !== "anticipation"),
    events: seizures.filter(({ onset, duration }) => onset <= to && onset + duration >= from),
    fromSeconds: from,
    durationSeconds: to - from,
  };
}

/** How the detection alarms fared, beside chance. Nothing where there is nothing to score. */
export function detectionScore(recordings: readonly Presented[]): Markup[] {
  const marked = recordings.filter((each) => each.seizures && each.lanes.size > 0 && wasWatched(each));
  if (marked.length === 0) return [];
  const { seizures, detected, falseAlarms, hours, latencySeconds, chance } = scoreDetection(marked.map(scored));
  const latency = latencySeconds === null ? "" : `, at a median latency of ${figure(latencySeconds)} s`;
  const byChance = detected > 0 ? ` As many alarms at random times would do as well with ${pValue(chance.p)}.` : "";
  return [
    html`<p class="prose">Detected by SzCORE's rules: <b>${detected} of ${counted(seizures, "seizure")}</b>${latency}, with
<b>${counted(falseAlarms, "false alarm")}</b> in ${figure(hours, 2)} h.${byChance}</p>
<p class="note">For the full scores, anticipation and a line-length alarm to compare with, run <code>phasewatch score</code>.</p>`,
  ];
}
