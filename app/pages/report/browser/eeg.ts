import { card, chooser, element } from "../../common/browser/dom.js";
import { replacePlots } from "../../common/browser/plots/chart.js";
import { excerptView } from "../../common/browser/plots/excerpt-view.js";
import type { Excerpt } from "../../common/excerpt.js";
import { type ExcerptOutline, excerptId } from "../data.js";
import { unpack } from "./unpack.js";

/** The EEG around one event at a time. The buttons in the table of events turn to theirs. */
export async function showEeg(place: HTMLElement, excerpts: readonly ExcerptOutline[]): Promise<void> {
  const content = element("div");
  const choice = chooser("Event", show);

  async function show(position: number): Promise<void> {
    const load = async (group: number): Promise<void> => view.show(await unpack<Excerpt>(excerptId(position, group)));
    const view = excerptView(excerpts[position], load);
    choice.offer(
      excerpts.map(({ title }) => title),
      position,
    );
    replacePlots(content, view.element);
    await load(view.group);
  }

  place.append(card("EEG", [choice.element], content));
  for (const opener of document.querySelectorAll<HTMLElement>("[data-eeg]")) {
    opener.addEventListener("click", async () => {
      await show(Number(opener.dataset.eeg));
      place.firstElementChild?.scrollIntoView({ block: "nearest" });
    });
  }
  await show(
    Math.max(
      0,
      excerpts.findIndex(({ driving }) => driving.length > 0),
    ),
  );
}
