import { randomStream } from "../../../src/signal/random.js";

export interface Sample<Item> {
  /** How many were offered. */
  readonly count: number;
  readonly items: readonly Item[];
  offer(item: Item): void;
}

/** Keeps all items up to a number, and beyond it an even, repeatable random sample (Vitter 1985, algorithm R). */
export function sampleOf<Item>(capacity: number): Sample<Item> {
  const random = randomStream(capacity);
  const items: Item[] = [];
  let count = 0;
  return {
    items,
    get count() {
      return count;
    },
    offer(item) {
      const place = count < capacity ? count : Math.floor(random.uniform() * (count + 1));
      if (place < capacity) items[place] = item;
      count++;
    },
  };
}

/** Samples by measure and then by group, each in the order of its first appearance. */
export function groupedSamples<Item>(capacity: number): {
  readonly measures: ReadonlyMap<string, ReadonlyMap<string, Sample<Item>>>;
  at(measure: string, group: string): Sample<Item>;
} {
  const measures = new Map<string, Map<string, Sample<Item>>>();
  return {
    measures,
    at(measure, group) {
      const groups = measures.get(measure) ?? new Map<string, Sample<Item>>();
      const sample = groups.get(group) ?? sampleOf<Item>(capacity);
      measures.set(measure, groups.set(group, sample));
      return sample;
    },
  };
}
