import { appendRow, emptyLane, type Lane, type Pair, type Row } from "../common/lane.js";
import { NUMBER_BYTES, OBJECT_BYTES, type Shelf } from "./fair-store.js";
import { HISTORY_SECONDS } from "./messages.js";

/** A stream's plotted numbers in the order of their arrival. Lanes are those of its channels, and then of its pairs. */
export interface RowLog {
  readonly pairs: readonly Pair[];
  /** Each channel's newest row. */
  readonly latest: readonly (Row | undefined)[];
  /** The number of the next row. */
  readonly count: number;
  /** The most numbers that a row has had. */
  readonly widest: number;
  laneOf(channel: string, pair?: Pair): number | undefined;
  /** Passes over a row that is no newer than its lane's last. */
  add(lane: number, row: Row): void;
  /** At most `most` of the rows that are still kept from the one numbered `first` on, if there are any. */
  from(first: number, most: number): { lanes: Lane[]; next: number } | undefined;
}

export function rowLog(channels: readonly string[], rows: Shelf<number, { lane: number; row: Row }>): RowLog {
  const lanes = new Map(channels.map((label, c) => [label, c]));
  const pairLanes = new Map<string, number>();
  const pairs: Pair[] = [];
  const latest: (Row | undefined)[] = channels.map(() => undefined);
  let count = 0;
  let widest = 1;

  return {
    pairs,
    get latest() {
      return latest.slice(0, channels.length);
    },
    get count() {
      return count;
    },
    get widest() {
      return widest;
    },
    laneOf(channel, pair) {
      if (!pair) return lanes.get(channel);
      const key = pair.join("\n");
      if (!pairLanes.has(key)) pairLanes.set(key, channels.length + pairs.push(pair) - 1);
      return pairLanes.get(key);
    },
    add(lane, row) {
      if (row.start <= (latest[lane]?.start ?? -Infinity)) return;
      latest[lane] = row;
      const width = Object.keys(row).length;
      widest = Math.max(widest, width);
      rows.put(count++, { lane, row }, OBJECT_BYTES + NUMBER_BYTES * width);
      if (lane === 0) rows.deleteWhile((old) => old.row.start < row.start - HISTORY_SECONDS);
    },
    from(first, most) {
      const oldest = Math.max(first, count - rows.size);
      const next = Math.min(count, oldest + most);
      if (oldest >= next) return undefined;
      const all = Array.from({ length: channels.length + pairs.length }, emptyLane);
      for (let number = oldest; number < next; number++) {
        const kept = rows.get(number);
        if (kept) appendRow(all[kept.lane], kept.row);
      }
      return { lanes: all, next };
    },
  };
}
