import type { FileFlags } from "../common/input-options.js";

export interface ReplayFlags extends FileFlags {
  readonly to: string;
  /** Infinite for `max`. */
  readonly speed: number;
  readonly stream?: string;
  readonly token?: string;
  readonly json?: boolean;
  readonly channels?: readonly string[];
  readonly from?: number;
}
