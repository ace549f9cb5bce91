import type { Alarm, Seizure } from "../../../../../src/model/alarm.js";
import type { WindowAddress } from "../../../dashboard/messages.js";
import type { Lane, PairLane } from "../../lane.js";

/** All that the plots over time show of one stream or recording. They read it whenever they draw. */
export interface Scene {
  readonly channels: readonly string[];
  readonly lanes: readonly Lane[];
  readonly seizures?: readonly Seizure[];
  pairs?: readonly PairLane[];
  alarms: readonly Alarm[];
  /** The clock time of the start, in milliseconds since 1970. With it, times are shown as times of day. */
  epoch?: number;
  /** The stretch in view, in seconds. */
  from: number;
  to: number;
  /** The channel that line plots bring forward. Without one, they show the median. */
  focus?: number;
  picked?: WindowAddress;
  /** Makes the heat maps' windows clickable. */
  readonly onPick?: (address: WindowAddress) => void;
  /** Lets the user drag over a stretch, and double-click for the whole. */
  readonly onZoom?: (stretch?: readonly [from: number, to: number]) => void;
}

/** A part of a page that can bring itself up to date. */
export interface View {
  readonly element: HTMLElement;
  draw(): void;
}
