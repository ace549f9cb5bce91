// Compiles each AssemblyScript kernel into a module that holds its bytes, so that no bundler has to copy a .wasm file.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { changedAt, root } from "./project.mjs";

const ASSEMBLY = "src/kernels/assembly";
const GENERATED = "src/kernels/generated";
const FLAGS = ["-O3", "--noAssert", "--runtime", "stub", "--enable", "simd", "--use", "abort="];

/**
 * @param {string} name
 * @returns {Promise<Uint8Array>}
 */
async function compile(name) {
  const { main } = await import("assemblyscript/asc");
  /** @type {Uint8Array} */
  let binary = new Uint8Array();
  const { error, stderr } = await main([`${ASSEMBLY}/${name}`, "--baseDir", root, "--outFile", "k.wasm", ...FLAGS], {
    writeFile(_path, contents) {
      if (contents instanceof Uint8Array) binary = contents;
    },
  });
  if (error) throw new Error(`${name} does not compile:\n${stderr.toString()}`);
  return binary;
}

/** @returns {Promise<void>} */
export async function buildKernels() {
  mkdirSync(join(root, GENERATED), { recursive: true });
  const commonChangedAt = Math.max(changedAt(`${ASSEMBLY}/common`), changedAt("scripts/build-kernels.mjs"));
  for (const name of readdirSync(join(root, ASSEMBLY)).filter((file) => file.endsWith(".ts"))) {
    if (changedAt(`${GENERATED}/${name}`) > Math.max(changedAt(`${ASSEMBLY}/${name}`), commonChangedAt)) continue;
    const base64 = Buffer.from(await compile(name)).toString("base64");
    writeFileSync(join(root, GENERATED, name), `export const binary: string = "${base64}";\n`);
  }
}
