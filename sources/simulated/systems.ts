// The systems on which the papers try their methods. Each is observed through one number a sample.
import type { Random } from "../../src/model/ensemble.js";
import { shuffleInPlace } from "../../src/signal/random.js";

type State = readonly number[];
type Field = (state: State, time: number) => State;

export interface System {
  /** In Hz: one unit of a flow's time is a second. */
  readonly samplingRate: number;
  start(random: Random): State;
  /** The state one sample after `state`, which is that of sample `index`. */
  advance(state: State, index: number, random: Random): State;
  observe(state: State): number;
}

function rungeKutta(field: Field, state: State, time: number, step: number): State {
  const along = (slope: State, length: number): State => state.map((value, i) => value + length * slope[i]);
  const k1 = field(state, time);
  const k2 = field(along(k1, step / 2), time + step / 2);
  const k3 = field(along(k2, step / 2), time + step / 2);
  const k4 = field(along(k3, step), time + step);
  return state.map((value, i) => value + (step / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
}

const near = (origin: State) => (random: Random) => origin.map((value) => value + 0.1 * random.uniform());
const firstVariable = (state: State): number => state[0];

function flow(field: Field, origin: State, sampleTime: number, stepsPerSample: number): System {
  const step = sampleTime / stepsPerSample;
  return {
    samplingRate: 1 / sampleTime,
    start: near(origin),
    advance(state, index) {
      let next = state;
      for (let n = 0; n < stepsPerSample; n++) next = rungeKutta(field, next, index * sampleTime + n * step, step);
      return next;
    },
    observe: firstVariable,
  };
}

const lorenz = ([x, y, z]: State): State => [10 * (y - x), 28 * x - y - x * z, x * y - (8 / 3) * z];

const rossler =
  (a: number, b: number, c: number) =>
  ([x, y, z]: State): State => [-y - z, x + a * y, b + z * (x - c)];

/** An oscillator driven by the Lorenz, Ueda, Duffing and Rössler systems. As printed, with +0.15·x₉, it diverges. */
const twelveVariable: Field = (state, t) => {
  const [x1, x2, , , x5, x6, x7, x8, x9, , x11] = state;
  const drive = ((x5 - 25) / 3) * Math.sin(30 * t) + 3 * x7 * Math.sin(65 * t) + x11 * Math.sin(80 * t);
  return [
    ...[x2, drive - 3 * Math.abs(x6) * x2 - x9 * x1],
    ...lorenz(state.slice(2, 5)),
    ...[x7, -0.1 * x7 - x6 ** 3 + 12 * Math.cos(t)],
    ...[x9, -0.15 * x9 + 0.5 * x8 * (1 - x8 * x8) + 0.15 * Math.cos(0.8 * t)],
    ...rossler(0.15, 0.15, 10)(state.slice(9)),
  ];
};

const DICE = { count: 40, sides: 12, thrownAgain: 15 };
const thrown = (random: Random): number => 1 + Math.floor(DICE.sides * random.uniform());

/** Correlated noise: the sum of 40 dice, of which 15 are thrown again for each sample. */
const dice: System = {
  samplingRate: 250,
  start: (random) => Array.from({ length: DICE.count }, () => thrown(random)),
  advance: (state, _, random) =>
    shuffleInPlace([...state], random).map((face, i) => (i < DICE.thrownAgain ? thrown(random) : face)),
  observe: (state) => state.reduce((total, face) => total + face),
};

const henon: System = {
  samplingRate: 1,
  start: near([0, 0]),
  advance: ([x, y]) => [1 - 1.4 * x * x + y, 0.3 * x],
  observe: firstVariable,
};

export const SYSTEMS = {
  lorenz: flow(lorenz, [1, 1, 20], 0.01, 2),
  /** As in Jeong et al. 2002. */
  rossler: flow(rossler(0.15, 0.2, 10), [10, 0, 0], Math.PI / 100, 2),
  /** As in Small 2003. */
  rosslerBroadband: flow(rossler(0.398, 2, 4), [1, 1, 1], 0.2, 8),
  vanDerPol: flow(([x, y]) => [y, 5 * y * (1 - x * x) - 5 * x], [2, 0], 0.01, 2),
  twelveVariable: flow(twelveVariable, [0, 0, 1, 1, 20, 2, 0, 1, 0, 10, 0, 0], 0.01, 4),
  dice,
  henon,
} as const;
