import { join } from "node:path";
import { createCourier, type DeliveryFigures, type Recipient } from "../../sinks/alarms/courier.js";
import type { Announcement } from "../../src/protocol/notice.js";
import type { Log } from "./log.js";
import { causeOf } from "./sample-store.js";
import type { StateFolder } from "./state/folder.js";
import { readSealed, replaceFileNow, sealed } from "./state/sealed-file.js";

/** How many announcements are kept for subscribers who catch up. */
const MOST_RECENT = 1000;
/** How long a delivery may go unnoted on disk. A crash within that time repeats it. */
const NOTE_MS = 100;

interface Saved {
  readonly recent: readonly Announcement[];
  /** By the recipient's key. */
  readonly waiting: Readonly<Record<string, readonly Announcement[]>>;
}

/** Gets alarms and notices to those who are not looking. */
export interface Announcer {
  /** Oldest first. */
  recent(): readonly Announcement[];
  /** False if its id has been announced before. With a state, it is on disk before anyone hears of it. */
  announce(announcement: Announcement): boolean;
  figures(): Map<string, DeliveryFigures>;
  close(waitSeconds: number): Promise<void>;
}

function savedIn(state: StateFolder | undefined): Saved {
  const path = state && join(state.path, "alarms.json");
  const { content, fault } = path ? readSealed<Saved>(path) : { content: undefined, fault: undefined };
  if (path && fault) state.setAside(path, "the alarms", fault);
  return content ?? { recent: [], waiting: {} };
}

/** `recipients` have keys, such as "webhook 1", that stay the same when an address is corrected between two runs. */
export function createAnnouncer(
  recipients: ReadonlyMap<string, Recipient>,
  state: StateFolder | undefined,
  log: Log,
): Announcer {
  const saved = savedIn(state);
  let recent = saved.recent;
  const waiting = new Map(Object.entries(saved.waiting).map(([key, list]) => [key, new Set(list)]));
  let timer: NodeJS.Timeout | undefined;

  function save(): void {
    clearTimeout(timer);
    timer = undefined;
    const lists = [...waiting].flatMap(([key, list]) => (list.size > 0 ? [[key, [...list]]] : []));
    try {
      if (state)
        replaceFileNow(join(state.path, "alarms.json"), sealed({ recent, waiting: Object.fromEntries(lists) }));
    } catch (error) {
      log.error(`the alarms cannot be saved: ${causeOf(error)}. They are still sent.`);
    }
  }

  for (const [key, { size }] of waiting)
    if (!recipients.has(key)) log.warn(`${size} undelivered messages are kept for ${key}, which is not given now`);

  const couriers = [...recipients].map(([key, recipient]) => {
    const own = waiting.get(key) ?? new Set();
    waiting.set(key, own);
    const courier = createCourier<Announcement>(recipient, {
      onWarning: (message) => log.warn(message),
      onSettled(message) {
        own.delete(message);
        timer ??= setTimeout(save, NOTE_MS);
      },
    });
    for (const message of [...own]) courier.post(message);
    return { name: `${key} (${recipient.name})`, own, courier };
  });

  return {
    recent: () => recent,
    announce(announcement) {
      if (recent.some(({ id }) => id === announcement.id)) return false;
      recent = [...recent, announcement].slice(-MOST_RECENT);
      const told = announcement.type === "seizure" ? [] : couriers;
      for (const { own } of told) own.add(announcement);
      save();
      for (const { courier } of told) courier.post(announcement);
      return true;
    },
    figures: () => new Map(couriers.map(({ name, courier }) => [name, courier.figures()])),
    async close(waitSeconds) {
      const fate = state ? "they will be sent after the next start" : "without --state they are lost";
      const closings = couriers.map(async ({ name, courier }) => {
        const { length } = await courier.close(waitSeconds);
        if (length > 0) log.warn(`${length} messages have not reached ${name}; ${fate}`);
      });
      await Promise.all(closings);
      if (timer) save();
    },
  };
}
