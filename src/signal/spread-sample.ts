export interface SpreadSample<Item> {
  /** Calls `make` only if the item is to be kept. */
  offer(make: () => Item): void;
  readonly items: readonly Item[];
}

/** Keeps up to `capacity` of any number of items, evenly spread over all of them. */
export function spreadSample<Item>(capacity: number): SpreadSample<Item> {
  let items: Item[] = [];
  let [offered, stride] = [0, 1];
  return {
    offer(make) {
      if (offered++ % stride !== 0) return;
      if (items.push(make()) <= capacity) return;
      items = items.filter((_, at) => at % 2 === 0);
      stride *= 2;
    },
    get items() {
      return items;
    },
  };
}
