import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { fanOutSurrogates, reduceMeasures } from "../../operators/index.js";
import { workerPool } from "../../src/index.js";
import { run, scratchFolder } from "../support/cli.js";
import { collect, segmentsOf, series } from "../support/signals.js";

/** Ends its thread on the second window, the first `crashes` times. */
const CRASHING = `
  import { appendFileSync, readFileSync } from "node:fs";
  export default ({ log, crashes }) => ({ name: "first", tail: "none", of(series) {
    if (series[0] !== 64) return series[0];
    appendFileSync(log, "x");
    if (readFileSync(log).length <= crashes) process.exit(1);
    return series[0];
  } });`;

it.each([
  [1, ["ok", "ok", "ok", "ok"]],
  [99, ["ok", "failed", "ok", "ok"]],
])("a thread that crashes %s times costs one retry, and never the run", async (crashes, statuses) => {
  const [file, log] = ["crashing.mjs", "tries"].map((name) => join(scratchFolder(), name));
  writeFileSync(file, CRASHING);
  const executor = workerPool({ workers: 1 });
  const measure = { module: pathToFileURL(file), options: { log, crashes } };
  const readings = await collect(
    segmentsOf(
      series(256, (i) => i),
      { samples: 64 },
    ).pipe(fanOutSurrogates(), reduceMeasures([measure], { executor })),
  );
  await executor.close();
  expect(readings.map(({ status }) => status)).toEqual(statuses);
  expect(readFileSync(log, "utf8")).toBe("xx");
});

const PROGRAM = `
  import { analyze } from "phasewatch/operators";
  import { simulateEeg } from "phasewatch/sources";
  simulateEeg({ channels: 1, seconds: 2 }).pipe(analyze(resolve())).subscribe(({ measures }) => console.log(measures.predictionError.count));`;

it.each([
  ["an idle pool lets the process end", []],
  ["without WebAssembly SIMD the plain twins take over", ["--no-enable-sse4-1"]],
])("%s", async (_, flags) => {
  const program = `import { resolveProfile } from "phasewatch"; const resolve = () => resolveProfile("monitor", { window: 512 }); ${PROGRAM}`;
  expect(await run(process.execPath, [...flags, "--input-type=module", "-e", program], { timeout: 50_000 })).toEqual({
    status: 0,
    stdout: "39\n",
    stderr: "",
  });
});
