export interface Alarm {
  readonly type: "alarm";
  readonly source: string;
  /** When the last sample that the alarm needs had arrived, in seconds from the stream's start. */
  readonly time: number;
  readonly channels: readonly string[];
  readonly reason: string;
}
