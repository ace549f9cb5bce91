import { decorateCharts } from "../../common/browser/plots/chart.js";
import { FIGURES_ID, type Figures } from "../data.js";
import { bySetCard } from "./by-set.js";
import { byStateCard } from "./by-state.js";
import { differencePlotsCard } from "./difference-plots.js";
import { showEeg } from "./eeg.js";
import { withSaveButtons } from "./save-plot.js";
import { showTimeline } from "./timeline.js";
import { unpack } from "./unpack.js";

async function showPlots(): Promise<void> {
  decorateCharts(withSaveButtons);
  const [timeline, figures, eeg] = ["timeline", "figures", "eeg"].map(
    (id) => document.getElementById(id) ?? document.body,
  );
  const { recordings, excerpts, bySet, differencePlots, byState } = await unpack<Figures>(FIGURES_ID);
  if (differencePlots.length > 0) figures.append(differencePlotsCard(differencePlots));
  if (byState.length > 0) figures.append(byStateCard(byState));
  if (bySet.length > 0) figures.append(bySetCard(bySet));
  if (recordings.length > 0) await showTimeline(timeline, recordings);
  if (excerpts.length > 0) await showEeg(eeg, excerpts);
  document.body.dataset.state = "ready";
}

void showPlots();
