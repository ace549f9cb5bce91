import type { Alarm } from "../../../src/model/alarm.js";
import type { Chunk, StreamInfo } from "../../../src/model/chunk.js";
import type { Ensemble } from "../../../src/model/ensemble.js";
import type { Reading } from "../../../src/model/reading.js";
import type { Profile } from "../../../src/profiles/profile.js";
import type { Row } from "../common/lane.js";
import { rowOf } from "../common/row.js";
import { type AlarmTape, alarmTape } from "./alarm-tape.js";
import { fairStore, NUMBER_BYTES, OBJECT_BYTES } from "./fair-store.js";
import { KEPT_ALARMS, type StreamSummary, type WindowAddress, type WindowDetails } from "./messages.js";
import { type RowLog, rowLog } from "./row-log.js";
import { keepTraces, type Traces } from "./traces.js";
import { waveformsOf } from "./waveforms.js";

const MIB = 2 ** 20;
/** Over all streams. */
const BUDGET_MIB = { traces: 8, rows: 16, readings: 12, ensembles: 28, recentSamples: 16, alarmSamples: 24 };

/** What a page that opens late, or a click on a window, needs of one stream. */
export interface History {
  readonly info: StreamInfo;
  readonly summary: StreamSummary;
  readonly traces: Traces;
  readonly tape: AlarmTape;
  readonly rows: RowLog;
  /** A new array after every alarm. */
  readonly alarms: readonly Alarm[];
  /** When samples last arrived, by `performance.now`. */
  readonly samplesAt: number;
  /** When the newest alarm was raised, and the clock time of the stream's start, in milliseconds since 1970. */
  alarmAt: number;
  epoch?: number;
  notice?: string;
  addChunk(chunk: Chunk): void;
  addEnsemble(ensemble: Ensemble): void;
  addEvent(event: Reading | Alarm): void;
  inspect(address: WindowAddress): Promise<WindowDetails>;
  end(): void;
  close(): void;
}

function bytesOf({ measures }: Reading): number {
  const lists = Object.values(measures).flatMap(({ surrogateValues, details }) => [
    surrogateValues,
    ...Object.values(details ?? {}),
  ]);
  const listBytes = (list: unknown): number => OBJECT_BYTES + (Array.isArray(list) ? NUMBER_BYTES * list.length : 0);
  return lists.reduce<number>((bytes, list) => bytes + listBytes(list), 5 * OBJECT_BYTES);
}

const keyOf = (channel: string, gridStart: number): string => `${gridStart} ${channel}`;

/** Gives a function that opens a stream's history. All that it opens share one budget of memory. */
export function historyKeeper(profile: Profile): (info: StreamInfo) => History {
  const traceStore = fairStore(MIB * BUDGET_MIB.traces);
  const rowStore = fairStore(MIB * BUDGET_MIB.rows);
  const readingStore = fairStore(MIB * BUDGET_MIB.readings);
  const ensembleStore = fairStore(MIB * BUDGET_MIB.ensembles);
  const sampleStores = [fairStore(MIB * BUDGET_MIB.recentSamples), fairStore(MIB * BUDGET_MIB.alarmSamples)];
  let streamCount = 0;

  return (info) => {
    const blocks = traceStore.openShelf<number, Float32Array>();
    const rowShelf = rowStore.openShelf<number, { lane: number; row: Row }>();
    const readings = readingStore.openShelf<string, Reading>();
    const ensembles = ensembleStore.openShelf<string, Ensemble>();
    const [recent, kept] = sampleStores.map((store) => store.openShelf<number, Float32Array>());
    const shelves = [blocks, rowShelf, readings, ensembles, recent, kept];
    const channels = info.channels.map(({ label }) => label);
    const [traces, tape, rows] = [keepTraces(info, blocks), alarmTape(info, recent, kept), rowLog(channels, rowShelf)];
    const { samplingRate, unit } = info.channels[0];
    const { binsPerSecond } = traces;
    const summary = { id: ++streamCount, name: info.source, channels, samplingRate, unit, binsPerSecond, ended: false };
    let alarms: readonly Alarm[] = [];
    let samplesAt = -Infinity;

    function addReading(reading: Reading): void {
      const lane = rows.laneOf(reading.channel, reading.pair);
      if (lane === undefined) return;
      rows.add(lane, rowOf(reading, profile.indicators));
      if (reading.pair) return;
      if (lane === 0) tape.passed(reading.gridStart);
      // In tenths of a second, so that the overview does not change with every reading.
      if (lane === 0 && reading.clock)
        history.epoch = 100 * Math.round(Date.parse(reading.clock) / 100 - 10 * reading.start);
      const key = keyOf(reading.channel, reading.gridStart);
      readings.put(key, reading, bytesOf(reading));
      if (reading.status === "overloaded") ensembles.delete(key);
    }

    function addAlarm(alarm: Alarm): void {
      if (alarms.some(({ time, reason }) => time === alarm.time && reason === alarm.reason)) return;
      alarms = [...alarms, alarm].slice(-KEPT_ALARMS);
      history.alarmAt = Date.now();
      tape.keepAround(alarm.time);
    }

    const history: History = {
      alarmAt: 0,
      info,
      summary,
      traces,
      tape,
      rows,
      get alarms() {
        return alarms;
      },
      get samplesAt() {
        return samplesAt;
      },
      addChunk(chunk) {
        samplesAt = performance.now();
        traces.add(chunk);
        tape.add(chunk);
      },
      addEnsemble(ensemble) {
        const { channel, pair, gridStart, samples, unlevelled, filledAt } = ensemble.segment;
        const sampleBytes = samples.buffer.byteLength + (unlevelled?.buffer.byteLength ?? 0);
        const bytes = sampleBytes + NUMBER_BYTES * filledAt.length + 5 * OBJECT_BYTES;
        if (samples.length > 0 && !pair) ensembles.put(keyOf(channel, gridStart), ensemble, bytes);
      },
      addEvent(event) {
        if (event.type === "reading") addReading(event);
        else if (event.type === "alarm") addAlarm(event);
      },
      async inspect({ channel, start }) {
        const key = keyOf(channels[channel], start);
        const [reading, ensemble] = [readings.get(key), ensembles.get(key)];
        const waveforms = ensemble && (await waveformsOf(ensemble, profile));
        return { type: "window", stream: summary.id, channel, start, reading, waveforms };
      },
      end() {
        summary.ended = true;
        recent.close();
        for (const shelf of shelves) shelf.retire();
      },
      close() {
        for (const shelf of shelves) shelf.close();
      },
    };
    return history;
  };
}
