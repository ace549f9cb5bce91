/** One row of a study's design table. */
export interface DesignRow {
  /** A recording's path, the end of its path, its name with or without the extension, or a folder of recordings. */
  readonly file: string;
  readonly subject: string;
  readonly condition: string;
  /** What the measures are regressed on, such as a questionnaire's total. */
  readonly score?: number;
}
