import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A path among the public recordings, which docs/data.md describes. */
export function dataPath(...parts: string[]): string {
  return join(resolve(ROOT, process.env.PHASEWATCH_DATA ?? "../shared"), "data", ...parts);
}

/** Whether a folder of public recordings is there. If it is not, that is said. */
export function hasData(folder: string): boolean {
  if (existsSync(dataPath(folder))) return true;
  console.log(`Skipped: there is no data/${folder} in the folder that PHASEWATCH_DATA names. See docs/data.md.`);
  return false;
}

/** The files of such a folder whose names match, in order. */
export function dataFiles(folder: string, pattern = /\.edf$/): string[] {
  const names = readdirSync(dataPath(folder)).filter((name) => pattern.test(name));
  return names.sort().map((name) => dataPath(folder, name));
}
