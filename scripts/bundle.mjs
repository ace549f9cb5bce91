// Bundles what starts often. Loading hundreds of small modules takes longer than analysing ten windows.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { root } from "./project.mjs";

/** The dependencies that every analysis loads. The others stay in their packages, and are loaded when needed. */
const BUNDLED = /^(rxjs|zod|commander|fft\.js|@stdlib\/.*)$/;
const COMMON = { absWorkingDir: root, bundle: true, logLevel: "error" };

/**
 * As a string, so that users' bundlers need no set-up for it.
 * @returns {Promise<void>}
 */
export async function bundleWebWorker() {
  const entryPoints = ["src/executors/web-worker.ts"];
  const { outputFiles } = await build({ ...COMMON, entryPoints, minify: true, format: "iife", write: false });
  const folder = join(root, "src/executors/generated");
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, "web-worker.ts"),
    `export const script: string = ${JSON.stringify(outputFiles[0].text)};\n`,
  );
}

/**
 * Each licence text once, under the packages that have it.
 * @param {string[]} inputs the bundled files
 * @returns {string}
 */
function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  /** @type {Map<string, string[]>} */
  const packagesByText = new Map();
  for (const folder of folders) {
    const names = readdirSync(join(root, folder));
    const file = names.find((name) => /^licen[cs]e/i.test(name)) ?? "README.md";
    const text = readFileSync(join(root, folder, file), "utf8").replace(/^[\s\S]*^#+ LICENSE$/m, "");
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), folder.replace(/.*node_modules\//, "")]);
  }
  return [...packagesByText].map(([text, packages]) => `==== ${packages.join(", ")}\n\n${text}`).join("\n");
}

/**
 * The command line and the worker thread, into dist/bin.
 * @returns {Promise<void>}
 */
export async function bundlePrograms() {
  const { dependencies, optionalDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const { metafile } = await build({
    ...COMMON,
    entryPoints: { phasewatch: "dist/app/cli/main.js", thread: "dist/src/executors/thread.js" },
    outdir: "dist/bin",
    platform: "node",
    format: "esm",
    splitting: true,
    // RxJS offers Node its CommonJS build, from which nothing can be left out.
    alias: { rxjs: join(root, "node_modules/rxjs/dist/esm/index.js") },
    external: Object.keys({ ...dependencies, ...optionalDependencies }).filter((name) => !BUNDLED.test(name)),
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    metafile: true,
  });
  writeFileSync(join(root, "dist/THIRD-PARTY-LICENCES.txt"), licencesOf(Object.keys(metafile.inputs)));
}
