import type { Alarm } from "../../../src/model/alarm.js";
import type { StreamInfo } from "../../../src/model/chunk.js";
import type { Ensemble } from "../../../src/model/ensemble.js";
import type { Reading } from "../../../src/model/reading.js";
import type { Profile } from "../../../src/profiles/profile.js";
import { appendRow, emptyLane, type Lane, type Row } from "../common/lane.js";
import { rowOf } from "../common/row.js";
import { fairStore } from "./fair-store.js";
import {
  HISTORY_SECONDS,
  KEPT_ALARMS,
  type StreamSummary,
  type WindowAddress,
  type WindowDetails,
} from "./messages.js";
import { keepTraces, type Traces } from "./traces.js";
import { waveformsOf } from "./waveforms.js";

const MIB = 2 ** 20;
/** Over all streams. */
const BUDGET_BYTES = { traces: 8 * MIB, rows: 16 * MIB, readings: 12 * MIB, ensembles: 28 * MIB };
/** What V8 spends on a number in an object, and on a small object with its place in a map. */
const NUMBER_BYTES = 24;
const OBJECT_BYTES = 200;

/** What a page that opens late, or a click on a window, needs of one stream. */
export interface History {
  readonly info: StreamInfo;
  readonly summary: StreamSummary;
  readonly traces: Traces;
  /** A new array after every alarm. */
  readonly alarms: readonly Alarm[];
  addEnsemble(ensemble: Ensemble): void;
  addEvent(event: Reading | Alarm): void;
  /** At most `most` of the rows that are still kept from the one numbered `first` on, if there are any. */
  rowsFrom(first: number, most: number): { lanes: Lane[]; next: number } | undefined;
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
  const traceStore = fairStore(BUDGET_BYTES.traces);
  const rowStore = fairStore(BUDGET_BYTES.rows);
  const readingStore = fairStore(BUDGET_BYTES.readings);
  const ensembleStore = fairStore(BUDGET_BYTES.ensembles);
  let streamCount = 0;

  return (info) => {
    const blocks = traceStore.openShelf<number, Float32Array>();
    const rows = rowStore.openShelf<number, { channel: number; row: Row }>();
    const readings = readingStore.openShelf<string, Reading>();
    const ensembles = ensembleStore.openShelf<string, Ensemble>();
    const shelves = [blocks, rows, readings, ensembles];
    const traces = keepTraces(info, blocks);
    const channels = info.channels.map(({ label }) => label);
    const positions = new Map(channels.map((label, c) => [label, c]));
    const { samplingRate, unit } = info.channels[0];
    const { binsPerSecond } = traces;
    const summary = { id: ++streamCount, name: info.source, channels, samplingRate, unit, binsPerSecond, ended: false };
    let alarms: readonly Alarm[] = [];
    let rowCount = 0;

    function addReading(reading: Reading): void {
      const channel = positions.get(reading.channel);
      if (channel === undefined) return;
      const row = rowOf(reading, profile.indicators);
      rows.put(rowCount++, { channel, row }, OBJECT_BYTES + NUMBER_BYTES * Object.keys(row).length);
      if (channel === 0) rows.deleteWhile((old) => old.row.start < row.start - HISTORY_SECONDS);
      const key = keyOf(reading.channel, reading.gridStart);
      readings.put(key, reading, bytesOf(reading));
      if (reading.status === "overloaded") ensembles.delete(key);
    }

    return {
      info,
      summary,
      traces,
      get alarms() {
        return alarms;
      },
      addEnsemble(ensemble) {
        const { channel, gridStart, samples, filledAt } = ensemble.segment;
        const bytes = samples.buffer.byteLength + NUMBER_BYTES * filledAt.length + 5 * OBJECT_BYTES;
        if (samples.length > 0) ensembles.put(keyOf(channel, gridStart), ensemble, bytes);
      },
      addEvent(event) {
        if (event.type === "reading") addReading(event);
        else alarms = [...alarms, event].slice(-KEPT_ALARMS);
      },
      rowsFrom(first, most) {
        const from = Math.max(first, rowCount - rows.size);
        const next = Math.min(rowCount, from + most);
        if (from >= next) return undefined;
        const lanes = channels.map(emptyLane);
        for (let number = from; number < next; number++) {
          const kept = rows.get(number);
          if (kept) appendRow(lanes[kept.channel], kept.row);
        }
        return { lanes, next };
      },
      async inspect({ channel, start }) {
        const key = keyOf(channels[channel], start);
        const [reading, ensemble] = [readings.get(key), ensembles.get(key)];
        const waveforms = ensemble && (await waveformsOf(ensemble, profile));
        return { type: "window", stream: summary.id, channel, start, reading, waveforms };
      },
      end() {
        summary.ended = true;
        for (const shelf of shelves) shelf.retire();
      },
      close() {
        for (const shelf of shelves) shelf.close();
      },
    };
  };
}
