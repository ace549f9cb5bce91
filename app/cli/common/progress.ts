import { Presets, SingleBar } from "cli-progress";
import { clock } from "../../../src/model/text.js";

export interface ProgressBar {
  /** The share of the work that is done, from 0 to 1. */
  update(share: number): void;
  stop(): void;
}

const STEPS = 1000;
/** Quick work shows no bar. A log gets a line this often. */
const [TERMINAL_DELAY_MS, LOG_EVERY_MS] = [1000, 30_000];

/** A bar with the time left, on standard error. */
export function progressBar(label: string): ProgressBar {
  const inTerminal = process.stderr.isTTY === true;
  const began = performance.now();
  const options = {
    format: `${label} {bar} {percentage}%, {left} left`,
    barsize: 24,
    linewrap: true,
    forceRedraw: true,
    clearOnComplete: true,
    noTTYOutput: true,
    notTTYSchedule: LOG_EVERY_MS,
  };
  let bar: SingleBar | undefined;
  let done = 0;
  return {
    update(share) {
      const elapsed = performance.now() - began;
      done = Math.min(1, Math.max(done, share));
      if (!(done > 0) || elapsed < (inTerminal ? TERMINAL_DELAY_MS : LOG_EVERY_MS)) return;
      const payload = { left: clock(Math.ceil((elapsed * (1 - done)) / done / 1000)) };
      if (bar) return bar.update(done * STEPS, payload);
      bar = new SingleBar(options, inTerminal ? Presets.shades_classic : Presets.legacy);
      bar.start(STEPS, done * STEPS, payload);
    },
    stop: () => bar?.stop(),
  };
}
