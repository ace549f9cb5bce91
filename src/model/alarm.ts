/** `detection` marks a seizure that is under way; `anticipation`, a slow drift that may come before one. */
export const ALARM_KINDS = ["detection", "anticipation"] as const;
export type AlarmKind = (typeof ALARM_KINDS)[number];

export interface Alarm {
  readonly type: "alarm";
  readonly source: string;
  /** When the last sample that the alarm needs had arrived, in seconds from the stream's start. */
  readonly time: number;
  readonly channels: readonly string[];
  readonly reason: string;
  /** The rule set that raised it. Alarms that other programs wrote may lack this and `evidence`. */
  readonly kind?: AlarmKind;
  /** Each rule that met its quorum, and on which channels. */
  readonly evidence?: readonly {
    readonly rule: string;
    readonly feature: string;
    readonly channels: readonly string[];
  }[];
}

/** A marked seizure, in seconds from the recording's start. */
export interface Seizure {
  readonly onset: number;
  readonly duration: number;
}
