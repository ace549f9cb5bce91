import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "./data.js";

const ONE_CORE = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
/** Settings that hold NumPy to older, slower kernels. */
const HANDICAPS = { OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };

export const NO_BASELINE = "The baseline needs Python with NumPy and SciPy.";

/** The seconds that baseline.py takes for each 2048 of these samples; undefined without Python or SciPy. */
export function baselineSeconds(
  samples: ArrayLike<number>,
  job: "monitor" | "scalp" | "pairCount" = "monitor",
): number | undefined {
  const folder = mkdtempSync(join(tmpdir(), "phasewatch-bench-"));
  try {
    const file = join(folder, "samples.txt");
    writeFileSync(file, Array.from(samples).join("\n"));
    const args = ["-B", join(ROOT, "bench", "baseline.py"), file, String(samples.length), job];
    for (const python of ["python3", "/usr/bin/python3", "python"]) {
      const env = { ...process.env, ...ONE_CORE, ...HANDICAPS };
      const { status, stdout } = spawnSync(python, args, { encoding: "utf8", env });
      if (status === 0) return JSON.parse(stdout).secondsPerWindow;
    }
    return undefined;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
