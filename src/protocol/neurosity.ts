/** The shapes that @neurosity/pipes passes along. Times are milliseconds since 1970. */
export interface NeurosityInfo {
  readonly samplingRate?: number;
  readonly channelNames?: readonly string[];
  /** Of an epoch's first sample. */
  readonly startTime?: number;
}

/** One value of each channel. */
export interface NeurositySample {
  readonly data: readonly number[];
  readonly timestamp?: number;
  readonly info?: NeurosityInfo;
}

/** One array a channel. */
export interface NeurosityEpoch {
  readonly data: readonly (readonly number[])[];
  readonly info?: NeurosityInfo;
}
