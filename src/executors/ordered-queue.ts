/** An item that is waiting, running or finished. */
interface Slot<Item, Result> {
  item?: Item;
  result?: Result;
}

export interface OrderedQueue<Item, Result> {
  /** Items whose result has not been taken. */
  readonly size: number;
  /** Items that have not been started. */
  readonly waiting: number;
  /** Adds work to a lane. Lanes take turns, so none starves. */
  add(lane: string, item: Item): void;
  /** Adds a result that needs no work. */
  addFinished(result: Result): void;
  /** Gives up the oldest waiting item of the longest lane. */
  shed(resultFor: (item: Item) => Result): void;
  /** The next result in the order of adding, if it is there yet. */
  take(): Result | undefined;
  /** Drops all that has not been started. */
  clear(): void;
}

export interface QueueOptions<Item, Result> {
  /** Asked each time, since workers may come and go. */
  readonly concurrency: () => number;
  readonly work: (item: Item) => Promise<Result>;
  readonly onFinished: () => void;
  readonly onError: (error: unknown) => void;
}

/** Runs items side by side and hands out their results in the order in which they came. */
export function orderedQueue<Item, Result>(options: QueueOptions<Item, Result>): OrderedQueue<Item, Result> {
  type Lane = Slot<Item, Result>[];
  const slots = new Set<Slot<Item, Result>>();
  const lanes = new Map<string, Lane>();
  let waiting = 0;
  let running = 0;

  function removeOldest(name: string, lane: Lane): [Slot<Item, Result>, Item] {
    const [slot] = lane.splice(0, 1);
    const item = slot.item as Item;
    slot.item = undefined;
    waiting--;
    if (lane.length === 0) lanes.delete(name);
    return [slot, item];
  }

  function startWork(): void {
    while (waiting > 0 && running < options.concurrency()) {
      const [[name, lane]] = lanes;
      lanes.delete(name);
      lanes.set(name, lane);
      const [slot, item] = removeOldest(name, lane);
      running++;
      options.work(item).then((result) => {
        slot.result = result;
        running--;
        startWork();
        options.onFinished();
      }, options.onError);
    }
  }

  return {
    get size() {
      return slots.size;
    },
    get waiting() {
      return waiting;
    },
    add(name, item) {
      const slot = { item };
      const lane = lanes.get(name) ?? [];
      lane.push(slot);
      lanes.set(name, lane);
      slots.add(slot);
      waiting++;
      startWork();
    },
    addFinished(result) {
      slots.add({ result });
    },
    shed(resultFor) {
      // Among equals the lane served last gives way, so the one whose turn is next keeps its item.
      const longest = [...lanes].reduce((best, entry) => (entry[1].length >= best[1].length ? entry : best));
      const [slot, item] = removeOldest(...longest);
      slot.result = resultFor(item);
    },
    take() {
      const [first] = slots;
      if (first?.result !== undefined) slots.delete(first);
      return first?.result;
    },
    clear() {
      slots.clear();
      lanes.clear();
      waiting = 0;
    },
  };
}
