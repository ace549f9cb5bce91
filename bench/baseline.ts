import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** A path inside the reference data folder, which lies beside the project. */
export function sharedPath(...parts: string[]): string {
  return join(fileURLToPath(new URL("../../../shared", import.meta.url)), ...parts);
}

const ONE_CORE = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
/** Settings that hold NumPy to older, slower kernels. */
const HANDICAPS = { OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };

/** The NumPy and SciPy baseline's seconds a window on a text file; undefined without it, Python or SciPy. */
export function baselineSeconds(file: string, windows: number): number | undefined {
  for (const python of ["python3", "/usr/bin/python3", "python"]) {
    const { status, stdout } = spawnSync(
      python,
      ["-B", sharedPath("reference", "baseline.py"), file, String(windows)],
      {
        encoding: "utf8",
        env: { ...process.env, ...ONE_CORE, ...HANDICAPS },
      },
    );
    if (status === 0) return JSON.parse(stdout).secondsPerWindow;
  }
  return undefined;
}
