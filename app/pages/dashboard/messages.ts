// What the dashboard and its server say to each other, as JSON. Both come from one build, so this is no contract.
import type { Alarm } from "../../../src/model/alarm.js";
import type { IndicatorName, Reading } from "../../../src/model/reading.js";
import type { Excerpt } from "../common/excerpt.js";
import type { Lane, Pair } from "../common/lane.js";

/** How far back the server and the page keep readings. */
export const HISTORY_SECONDS = 3600;
export const KEPT_ALARMS = 200;
export const TRACE_SECONDS = 10;
/** Traces travel in blocks of this many bins. A bin is the least and the greatest of its samples. */
export const BLOCK_BINS = 32;
/** The server speaks at least this often, so that a page, which cannot see pings, can tell a dead connection. */
export const HEARTBEAT_MS = 4000;

export interface StreamSummary {
  /** A name that comes back is a new stream, with a new id. */
  readonly id: number;
  readonly name: string;
  readonly channels: readonly string[];
  readonly samplingRate: number;
  readonly binsPerSecond: number;
  readonly unit?: string;
  readonly ended: boolean;
}

/** What the overview says of a stream. */
export interface Glance {
  readonly id: number;
  readonly name: string;
  readonly channels: number;
  readonly state: "live" | "stalled" | "ended";
  readonly baseline?: "learning" | "ready";
  /** Whether any channel's newest window is. */
  readonly overloaded: boolean;
  readonly aboveChance: readonly { readonly name: IndicatorName; readonly above: number; readonly of: number }[];
  /** A fault that the server has announced. */
  readonly notice?: string;
  /** The newest. */
  readonly alarm?: Pick<Alarm, "time" | "reason" | "clock"> & { readonly recent: boolean };
  /** The clock time of its start, in milliseconds since 1970. */
  readonly epoch?: number;
}

/** The EEG around an alarm, by the alarm's time and a group of channels. */
export interface ExcerptAddress {
  readonly time: number;
  readonly group: number;
}

export interface ExcerptDetails extends ExcerptAddress {
  readonly type: "excerpt";
  readonly stream: number;
  readonly excerpt?: Excerpt;
  /** Whether samples are still to come. */
  readonly growing: boolean;
}

/** What the server's profile does, in words. */
export interface AnalysisWords {
  readonly settings: string;
  readonly hypothesis?: string;
}

export interface TraceUpdate {
  readonly type: "traces";
  readonly stream: number;
  readonly firstChannel: number;
  /** The time just after the newest sample. */
  readonly now: number;
  /** Each holds float32 values in base64, channel after channel. */
  readonly blocks: readonly (readonly [number: number, bins: string])[];
}

/** A window as it was measured, and the first of its surrogates. */
export interface Waveforms {
  readonly samplingRate: number;
  readonly delaySamples: number;
  /** What took the values' unit away, if anything did. */
  readonly rescaled?: "levelled" | "gaussianized";
  readonly window: readonly number[];
  readonly surrogate?: readonly number[];
}

/** A window by its channel's position and its start before trimming. */
export interface WindowAddress {
  readonly channel: number;
  readonly start: number;
}

/** The server forgets the oldest readings and samples first. */
export interface WindowDetails extends WindowAddress {
  readonly type: "window";
  readonly stream: number;
  readonly reading?: Reading;
  readonly waveforms?: Waveforms;
}

export type ServerMessage =
  | { readonly type: "heartbeat" }
  | { readonly type: "streams"; readonly analysis: AnalysisWords; readonly streams: readonly StreamSummary[] }
  | { readonly type: "overview"; readonly glances: readonly Glance[] }
  | { readonly type: "rows"; readonly stream: number; readonly lanes: readonly Lane[]; readonly pairs: readonly Pair[] }
  | { readonly type: "alarms"; readonly stream: number; readonly alarms: readonly Alarm[] }
  | TraceUpdate
  | ExcerptDetails
  | WindowDetails;

export type PageMessage =
  | { readonly type: "watch"; readonly stream: number }
  | { readonly type: "traces"; readonly firstChannel: number }
  | ({ readonly type: "excerpt" } & ExcerptAddress)
  | ({ readonly type: "inspect" } & WindowAddress);
