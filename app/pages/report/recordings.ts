import type { Alarm, Seizure, SeizureEvent } from "../../../src/model/alarm.js";
import type { Run } from "../../../src/model/output.js";
import { isMeasured, type Reading, type Status } from "../../../src/model/reading.js";
import { type WatchState, watchStateAfter } from "../../../src/monitoring/watched.js";
import { appendRow, emptyLane, type Lane, type PairLane } from "../common/lane.js";
import { type Feeds, rowOf } from "../common/row.js";

/** Consecutive windows of one channel that were not measured, for one kind of cause. Times are in seconds. */
export interface UnmeasuredStretch {
  readonly channel: string;
  readonly status: Status;
  /** That of the first window. */
  readonly reason?: string;
  readonly from: number;
  to: number;
  windows: number;
}

/** One source's readings, as columns. */
export interface Recording {
  readonly source: string;
  /** From 1. A source that starts again, as a stream's name may, is a new recording. */
  readonly take: number;
  /** How its samples were read, as the run line says. */
  readonly input?: Run["input"];
  readonly lanes: Map<string, Lane>;
  readonly pairs: Map<string, PairLane>;
  /** Undefined where no reading went through the alarms. */
  watch?: WatchState;
  readonly alarms: Alarm[];
  readonly detected: SeizureEvent[];
  readonly unmeasured: UnmeasuredStretch[];
}

/** A recording as the report presents it. */
export interface Presented extends Recording {
  readonly name: string;
  /** Undefined where no events were given for it. */
  readonly seizures?: readonly Seizure[];
}

/** Whether anything looked out for alarms. */
export function wasWatched({ alarms, lanes }: Recording): boolean {
  return alarms.length > 0 || [...lanes.values()].some((lane) => "learning" in lane);
}

export interface RecordingCollector {
  readonly recordings: readonly Recording[];
  addRun(run: Run): void;
  addReading(reading: Reading, feeds: Feeds): void;
  addAlarm(alarm: Alarm): void;
  addSeizure(event: SeizureEvent): void;
}

export function recordingCollector(): RecordingCollector {
  const recordings: Recording[] = [];
  const latest = new Map<string, Recording>();
  const openStretches = new Map<Lane, UnmeasuredStretch>();

  let input: Run["input"];
  let hasAlarms = false;

  function begin(source: string): Recording {
    const take = (latest.get(source)?.take ?? 0) + 1;
    const recording: Recording = {
      source,
      take,
      input,
      lanes: new Map(),
      pairs: new Map(),
      alarms: [],
      detected: [],
      unmeasured: [],
    };
    recordings.push(recording);
    latest.set(source, recording);
    return recording;
  }

  function addUnmeasured({ unmeasured }: Recording, lane: Lane, reading: Reading): void {
    const { channel, status, reason, gridStart: from } = reading;
    const open = openStretches.get(lane);
    const stretch = open?.status === status ? open : { channel, status, reason, from, to: from, windows: 0 };
    if (stretch !== open) unmeasured.push(stretch);
    openStretches.set(lane, stretch);
    stretch.to = from + reading.end - reading.start;
    stretch.windows++;
  }

  return {
    recordings,
    addRun(run) {
      input = run.input;
      hasAlarms = "alarms" in run.profile && Boolean(run.profile.alarms);
    },
    addReading(reading, feeds) {
      const { source, channel, gridStart, pair } = reading;
      const known = latest.get(source);
      if (pair && known) {
        const pairLane = known.pairs.get(channel) ?? { pair, lane: emptyLane() };
        known.pairs.set(channel, pairLane);
        return appendRow(pairLane.lane, rowOf(reading, feeds));
      }
      const goesOn = known && gridStart > (known.lanes.get(channel)?.start.at(-1) ?? -Infinity);
      const recording = goesOn ? known : begin(source);
      const lane = recording.lanes.get(channel) ?? emptyLane();
      recording.lanes.set(channel, lane);
      if (hasAlarms || reading.baseline) recording.watch = watchStateAfter(recording.watch, reading);
      appendRow(lane, rowOf(reading, feeds));
      if (isMeasured(reading)) openStretches.delete(lane);
      else addUnmeasured(recording, lane, reading);
    },
    addAlarm(alarm) {
      (latest.get(alarm.source) ?? begin(alarm.source)).alarms.push(alarm);
    },
    addSeizure: (event) => void latest.get(event.source)?.detected.push(event),
  };
}
