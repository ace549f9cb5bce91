import { randomUUID } from "node:crypto";
import type { Announcement, Notice } from "../../src/protocol/notice.js";

export interface NoticeOptions {
  readonly source: string;
  readonly silentSeconds: number;
  readonly recent: readonly Announcement[];
  /** Whether the server is holding the sender back, which is no silence of the sender's. */
  isBehind(): boolean;
  onNotice(notice: Notice): void;
}

/** Tells when a stream falls silent, when it is back, and when its samples can no longer be kept. */
export interface StreamNotices {
  onArrival(seconds: number): void;
  onRecordingFault(message: string): void;
  /** A stream that ends because its sender never came back is silent, however short the wait was. */
  close(lapsed: boolean): void;
}

export function streamNotices(
  { source, silentSeconds, recent, isBehind, onNotice }: NoticeOptions,
  startSeconds: number,
): StreamNotices {
  const kinds = recent.flatMap((each) => (each.type === "notice" && each.source === source ? [each.kind] : []));
  let silent = kinds.findLast((kind) => kind !== "recordingFailed") === "silent";
  let [time, heardMs] = [startSeconds, performance.now()];

  function tell(kind: Notice["kind"], reason: string): void {
    onNotice({ type: "notice", id: randomUUID(), source, kind, time, clock: new Date().toISOString(), reason });
  }

  function fallSilent(): void {
    const seconds = Math.round((performance.now() - heardMs) / 1000);
    if (!silent) tell("silent", `No samples have come for ${seconds} s, so this stream is not being watched.`);
    silent = true;
  }

  // Counted in checks, so that a pause of this process is not taken for the sender's silence.
  const checkMs = Math.min(1000, 250 * silentSeconds);
  let checks = 0;
  const timer = setInterval(() => {
    checks = isBehind() ? 0 : checks + 1;
    if (checks * checkMs > 1000 * silentSeconds) fallSilent();
  }, checkMs).unref();

  return {
    onArrival(seconds) {
      [time, heardMs, checks] = [seconds, performance.now(), 0];
      if (silent) tell("resumed", "Samples are coming again.");
      silent = false;
    },
    onRecordingFault: (message) => tell("recordingFailed", message),
    close(lapsed) {
      clearInterval(timer);
      if (lapsed) fallSilent();
    },
  };
}
