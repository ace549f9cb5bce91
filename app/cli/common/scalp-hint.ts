import { electrodesOf } from "../../../src/model/channel-electrodes.js";
import { kindsOf } from "../../../src/model/channel-kinds.js";
import type { StreamInfo } from "../../../src/model/chunk.js";
import { LEAST_SCALP_HZ } from "../../../src/profiles/scalp.js";
import type { Analysis } from "./analysis.js";
import { say } from "./messages.js";

/** Contacts of depth electrodes are often called A1 or T3, but then most of their neighbours have no place on the scalp. */
function isScalp({ channels }: StreamInfo): boolean {
  const kinds = kindsOf(channels);
  const eeg = channels.filter((_, c) => kinds[c] === "eeg");
  const placed = eeg.filter(
    ({ label, samplingRate }) => samplingRate >= LEAST_SCALP_HZ && electrodesOf(label).length > 0,
  );
  return placed.length > eeg.length / 2;
}

/** Suggests `scalp` once, if no profile was named and a stream's labels are those of scalp electrodes. */
export function scalpHint(
  { profileNamed }: Analysis,
  tell = (hint: string): void => say(`note: ${hint}`),
): (stream: StreamInfo) => void {
  let settled = profileNamed;
  return (stream) => {
    if (settled || !isScalp(stream)) return;
    settled = true;
    tell(
      `${stream.source} looks like scalp EEG, on which the default profile, monitor, can mislead. Try --profile scalp.`,
    );
  };
}
