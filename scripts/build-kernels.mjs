// Compiles each AssemblyScript kernel into a module that holds its bytes, so that no bundler has to copy a .wasm file.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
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
  const ownFlags = /^\/\/ asc: (.*)/.exec(readFileSync(join(root, ASSEMBLY, name), "utf8"))?.[1].split(" ") ?? [];
  /** @type {Uint8Array} */
  let binary = new Uint8Array();
  const { error, stderr } = await main(
    [`${ASSEMBLY}/${name}`, "--baseDir", root, "--outFile", "k.wasm", ...FLAGS, ...ownFlags],
    {
      writeFile(_path, contents) {
        if (contents instanceof Uint8Array) binary = contents;
      },
    },
  );
  if (error) throw new Error(`${name} does not compile:\n${stderr.toString()}`);
  return binary;
}

/**
 * @param {string} name
 * @param {Uint8Array} bytes
 * @param {string} [notice]
 * @returns {void}
 */
function writeModule(name, bytes, notice = "") {
  const base64 = Buffer.from(bytes).toString("base64");
  writeFileSync(join(root, GENERATED, name), `${notice}export const binary: string = "${base64}";\n`);
}

/** @returns {Promise<void>} */
export async function buildKernels() {
  mkdirSync(join(root, GENERATED), { recursive: true });
  const commonChangedAt = Math.max(changedAt(`${ASSEMBLY}/common`), changedAt("scripts/build-kernels.mjs"));
  for (const name of readdirSync(join(root, ASSEMBLY)).filter((file) => file.endsWith(".ts"))) {
    if (changedAt(`${GENERATED}/${name}`) > Math.max(changedAt(`${ASSEMBLY}/${name}`), commonChangedAt)) continue;
    writeModule(name, await compile(name));
  }
  const pffft = import.meta.resolve("@echogarden/pffft-wasm/simd");
  const licence = readFileSync(new URL("../../COPYING", pffft), "utf8");
  writeModule("pffft.ts", readFileSync(new URL("pffft.wasm", pffft)), `/*! PFFFT\n${licence}*/\n`);
}
