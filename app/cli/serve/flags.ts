import type { AnalysisFlags } from "../common/analysis-options.js";
import type { OutputFlags } from "../common/output-options.js";

export interface Address {
  readonly host?: string;
  readonly port: number;
}

export interface ServeFlags extends AnalysisFlags, OutputFlags, Address {
  readonly token?: string;
  readonly allowOrigin?: readonly string[];
  readonly allowHost?: readonly string[];
  readonly record?: string;
  readonly resumeWait: number;
  readonly stopWait: number;
  readonly rate?: number;
  readonly channels?: readonly string[];
  readonly openbci?: Address;
  readonly openbciRate: number;
}
