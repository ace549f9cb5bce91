import type { Random } from "../../src/model/ensemble.js";
import type { Signal } from "../../src/signal/background.js";

const CYCLE_HZ = 3.5;
/** The Rössler system goes round once in about this many of its time units. */
const CYCLE_TIME = 5.9;
const LONGEST_STEP = 0.004;

/**
 * A simulated seizure-like rhythm with about unit variance: a chaotic Rössler oscillator,
 * whose slow variable is the wave and whose fast one is the spike.
 */
export function spikeWave(random: Random, samplingRate: number): Signal {
  const sampleTime = (CYCLE_HZ * CYCLE_TIME) / samplingRate;
  const steps = Math.ceil(sampleTime / LONGEST_STEP);
  const dt = sampleTime / steps;
  let [x, y, z] = [4 + 4 * random.uniform(), 4 * random.uniform(), 0];
  return () => {
    for (let step = 0; step < steps; step++) {
      x += dt * (-y - z);
      y += dt * (x + 0.2 * y);
      z += dt * (0.2 + z * (x - 5.7));
    }
    return (-y - 1.6 * z) / 7;
  };
}
