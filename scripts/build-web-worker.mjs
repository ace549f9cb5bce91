import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { root } from "./project.mjs";

/** @returns {Promise<void>} */
export async function buildWebWorker() {
  const folder = join(root, "src/executors");
  const entryPoints = [join(folder, "web-worker.ts")];
  const { outputFiles } = await build({
    entryPoints,
    bundle: true,
    minify: true,
    format: "iife",
    write: false,
    logLevel: "error",
  });
  mkdirSync(join(folder, "generated"), { recursive: true });
  writeFileSync(
    join(folder, "generated/web-worker.ts"),
    `export const script: string = ${JSON.stringify(outputFiles[0].text)};\n`,
  );
}
