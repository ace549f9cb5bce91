// Table 1 of Jeong et al. 2002 (Biological Cybernetics): the smoothness of five simulated systems.
// node dist/examples/papers/jeong-2002-biol-cybern.js [surrogates: 19]
import { resolveProfile } from "phasewatch";
import { simulateSystem } from "phasewatch/sources";
import { countArgument, digits, printTable, readingsOf } from "./common.js";

// The paper gives no embedding for Van der Pol's and the 12-variable system; they get Lorenz's.
const SYSTEMS = [
  { system: "lorenz", delaySamples: 15, published: ["0.002", "0.034 ± 0.003", "0.057", "deterministic"] },
  { system: "rossler", delaySamples: 44, published: ["0.001", "0.35 ± 0.09", "0.030", "deterministic"] },
  { system: "vanDerPol", delaySamples: 15, published: ["0.0002", "0.68 ± 0.08", "0.0003", "deterministic"] },
  { system: "twelveVariable", delaySamples: 15, published: ["0.0088", "0.54 ± 0.11", "0.016", "deterministic"] },
  { system: "dice", delaySamples: 15, published: ["0.119", "0.133 ± 0.068", "0.895", "stochastic"] },
] as const;

const count = countArgument(0, 19);
const rows = [["simulated system", "CTM", "CTM of surrogates", "S", "verdict"]];
for (const { system, delaySamples, published } of SYSTEMS) {
  const embedding = { dimension: 7, delaySamples };
  const profile = resolveProfile("jeong", {
    surrogates: { count },
    measures: ["ctm", "smoothness"],
    parameters: { ctm: embedding, smoothness: { ...embedding, stochasticAbove: 0.5 } },
  });
  const [{ measures }] = await readingsOf(simulateSystem({ system }), profile);
  const { ctm, smoothness } = measures;
  const surrogates = `${digits(ctm.surrogateMean, 2)} ± ${digits(ctm.surrogateSd, 2)}`;
  const cells = [digits(ctm.value, 2), surrogates, digits(smoothness.value, 2), smoothness.verdict];
  rows.push([system, ...cells.map((cell, at) => `${cell} (${published[at]})`)]);
}
printTable(`Jeong et al. 2002, Table 1: ${count} surrogates. In brackets: the paper.`, rows);
