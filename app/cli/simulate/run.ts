import { writeFile } from "node:fs/promises";
import { zip } from "rxjs";
import { szcoreTable } from "../../../sinks/szcore.js";
import { simulateEeg, USUAL_EPISODE } from "../../../sources/simulated/simulate-eeg.js";
import { UsageError } from "../../../src/model/errors.js";
import { say } from "../common/messages.js";
import { cannotWrite, statOf } from "../common/output.js";

const LABELS = ["F7", "F8", "T7", "T8", "C3", "C4", "O1", "O2"];
const FOCUS = ["F7", "T7", "C3"];
const SIGNAL = { channels: LABELS.length, samplingRate: 256, seconds: 360, ...USUAL_EPISODE };

async function recordingText(seed: number): Promise<string> {
  const lines = [
    "# Simulated EEG",
    `# Sampling rate: ${SIGNAL.samplingRate} Hz`,
    LABELS.join(","),
    LABELS.map(() => "uV").join(","),
  ];
  const [focal, quiet] = [SIGNAL.onsetSeconds, null].map((onsetSeconds) =>
    simulateEeg({ ...SIGNAL, onsetSeconds, seed }),
  );
  await zip(focal, quiet).forEach(([withRhythm, without]) => {
    const channels = LABELS.map((label, c) => (FOCUS.includes(label) ? withRhythm : without).data[c]);
    for (const i of channels[0].keys()) lines.push(channels.map((samples) => samples[i].toFixed(2)).join(","));
  });
  return `${lines.join("\n")}\n`;
}

export async function runSimulate(path: string, seed: number): Promise<void> {
  if (!/\.csv$/i.test(path))
    throw new UsageError(`simulate writes a CSV table, so the name must end in .csv; got ${path}.`);
  const eventsPath = path.replace(/\.csv$/i, ".events.tsv");
  const taken = [path, eventsPath].find((each) => statOf(each));
  if (taken) throw new UsageError(`${taken} exists, and was left as it is. Choose another name.`);
  const event = { time: SIGNAL.onsetSeconds, duration: SIGNAL.episodeSeconds, channels: FOCUS };
  for (const [file, text] of [
    [path, await recordingText(seed)],
    [eventsPath, szcoreTable([event], SIGNAL.seconds)],
  ]) {
    await writeFile(file, text, { flag: "wx" }).catch((error: unknown) => {
      throw cannotWrite(file, error);
    });
  }
  say(`Wrote simulated EEG to ${path}, and its seizure-like stretch to ${eventsPath}.`);
}
