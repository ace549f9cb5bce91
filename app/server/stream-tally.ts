import type { Alarm } from "../../src/model/alarm.js";
import { type Chunk, chunkEnd, type StreamInfo } from "../../src/model/chunk.js";
import type { Reading, Status } from "../../src/model/reading.js";
import type { Segment } from "../../src/model/segment.js";
import type { Log } from "./log.js";
import type { StreamFigures } from "./metrics.js";
import { rateMeter } from "./rate-meter.js";

const RATE_TOLERANCE = 0.02;
const WARN_EVERY_MS = 60_000;

/** Counts what happens to one stream, and warns of what a user should know. */
export interface StreamTally {
  figures(): StreamFigures;
  /** What lies before this index came before a restart, and is not lost. */
  goesOnFrom(index: number): void;
  onSender(connected: boolean): void;
  onArrival(chunk: Chunk): void;
  onWindow(segment: Segment): void;
  onEvent(event: Reading | Alarm): void;
  onRecordingFault(message: string): void;
  onEnd(): void;
}

function lostIn(data: readonly Float64Array[]): number {
  let lost = 0;
  for (const samples of data) for (let n = 0; n < samples.length; n++) if (!Number.isFinite(samples[n])) lost++;
  return lost;
}

export function streamTally({ channels }: StreamInfo, log: Log): StreamTally {
  const nominalRate = channels[0].samplingRate;
  const counts = {
    connected: true,
    samples: 0,
    gaps: 0,
    lostSamples: 0,
    queuedWindows: 0,
    alarms: 0,
    recordingFailed: false,
  };
  const readings: Partial<Record<Status, number>> = {};
  /** When the queued windows were complete, oldest first. */
  const queuedAt = new Set<number>();
  const warnedMs = new Map<string, number>();
  let meter = rateMeter(nominalRate);
  let [next, receivedSeconds] = [0, 0];

  function warn(topic: string, message: string): void {
    if (performance.now() - (warnedMs.get(topic) ?? -Infinity) < WARN_EVERY_MS) return;
    warnedMs.set(topic, performance.now());
    log.warn(message);
  }

  return {
    figures() {
      const [oldest = receivedSeconds] = counts.queuedWindows > 0 ? queuedAt : [];
      return { ...counts, readings, nominalRate, measuredRate: meter.rate, lagSeconds: receivedSeconds - oldest };
    },
    goesOnFrom(index) {
      [next, receivedSeconds] = [index, index / nominalRate];
    },
    onSender(connected) {
      if (!connected) log.warn({ next }, "the sender is gone; the stream waits for it to resume");
      else if (!counts.connected) log.info({ next }, "stream resumed");
      if (connected) meter = rateMeter(nominalRate);
      counts.connected = connected;
    },
    onArrival(chunk) {
      const [[index], [{ length }]] = [chunk.index, chunk.data];
      // A long gap may come as several empty chunks and then the next samples. It is counted with those.
      const skipped = length > 0 ? Math.max(0, index - next) : 0;
      counts.gaps += Math.sign(skipped);
      counts.lostSamples += skipped * channels.length + lostIn(chunk.data);
      counts.samples += length;
      if (length > 0) next = index + length;
      receivedSeconds = chunkEnd(chunk);
      meter.add({ seconds: performance.now() / 1000, index: index + length });
      const { rate = nominalRate } = meter;
      if (Math.abs(rate / nominalRate - 1) <= RATE_TOLERANCE) return;
      warn(
        "rate",
        `the measured rate is ${rate.toFixed(1)} Hz, more than 2% from the stated ${nominalRate} Hz. Unless this is a replay, check the rate, and that the index counts lost samples.`,
      );
    },
    onWindow({ availableAt }) {
      counts.queuedWindows++;
      queuedAt.add(availableAt);
    },
    onEvent(event) {
      if (event.type === "alarm") {
        counts.alarms++;
        log.warn({ seconds: event.time, channels: event.channels }, `alarm: ${event.reason}`);
        return;
      }
      counts.queuedWindows--;
      readings[event.status] = (readings[event.status] ?? 0) + 1;
      for (const time of queuedAt) {
        if (time >= event.availableAt && counts.queuedWindows > 0) break;
        queuedAt.delete(time);
      }
      if (event.status === "overloaded")
        warn(
          "overload",
          "windows are overloaded: they keep the values that alarms need, but are not tested. Use --stop-early, fewer channels or surrogates, a longer hop, or more workers.",
        );
    },
    onRecordingFault(message) {
      counts.recordingFailed = true;
      log.error(message);
    },
    onEnd() {
      Object.assign(counts, { connected: false, queuedWindows: 0 });
      log.info({ samples: counts.samples, readings }, "stream ended");
    },
  };
}
