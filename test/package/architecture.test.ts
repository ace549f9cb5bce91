import { readdirSync, readFileSync } from "node:fs";
import { builtinModules } from "node:module";
import { join, posix } from "node:path";
import { expect, it } from "vitest";
import { root } from "../support/needs.js";

/** A folder may import its own files and those of lower rows. Biome checks that there are no cycles. */
const LAYERS = [
  ["src/cli"],
  ["src/server"],
  ["sources", "operators", "sinks"],
  ["src/executors", "src/profiles", "src/protocol"],
  ["src/measures", "src/surrogates"],
  ["src/statistics"],
  ["src/kernels"],
  ["src/signal"],
  ["src/model"],
];
const NUMERICS = LAYERS.slice(4).flat();

const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const folderOf = (file) => LAYERS.flat().find((folder) => file.startsWith(`${folder}/`));
const rowOf = (file) => LAYERS.findIndex((row) => row.includes(folderOf(file)));

const files = ["src", "operators", "sources", "sinks"]
  .flatMap((top) =>
    readdirSync(join(root, top), { recursive: true }).map((name) => `${top}/${name.replaceAll("\\", "/")}`),
  )
  .filter((file) => file.endsWith(".ts") && !/\/(generated|assembly)\//.test(file));

const imports = files.flatMap((file) =>
  [...readFileSync(join(root, file), "utf8").matchAll(/(?:\bfrom |\bimport[ (])"([^"\s]+)"/g)].map(([, to]) => ({
    file,
    to: to.startsWith(".") ? posix.join(posix.dirname(file), to) : to,
    local: to.startsWith("."),
  })),
);
const named = (found) => found.map(({ file, to }) => `${file} → ${to}`);

it("every file is in a layer, but for the entry points", () => {
  expect(imports.length).toBeGreaterThan(500);
  expect(files.filter((file) => !folderOf(file)).sort()).toEqual(["src/browser.ts", "src/index.ts"]);
});

it("imports point one way, and sources, operators and sinks do not import each other", () => {
  const across = imports.filter(({ file, to, local }) => local && folderOf(file) && folderOf(file) !== folderOf(to));
  expect(named(across.filter(({ file, to }) => rowOf(to) <= rowOf(file)))).toEqual([]);
});

it("the numerics import neither RxJS nor Node, and operators import no Node", () => {
  const isNode = (to) => to.startsWith("node:") || builtinModules.includes(to);
  const wrong = ({ file, to }) =>
    NUMERICS.includes(folderOf(file))
      ? isNode(to) || to.startsWith("rxjs")
      : folderOf(file) === "operators" && isNode(to);
  expect(named(imports.filter(wrong))).toEqual([]);
});

it("the dependencies are exactly the packages that shipped code imports", () => {
  const shipped = imports.filter(
    ({ file, to, local }) => !local && !/^(node:|#)/.test(to) && !file.startsWith("sinks/pages/browser/"),
  );
  const used = new Set(shipped.map(({ to }) => /^(@[^/]+\/)?[^/]+/.exec(to)[0]));
  const declared = { ...manifest.dependencies, ...manifest.peerDependencies, ...manifest.optionalDependencies };
  expect([...used].sort()).toEqual(Object.keys(declared).sort());
});

it("the lock file names no registry", () => {
  expect(readFileSync(join(root, "package-lock.json"), "utf8")).not.toContain('"resolved"');
});
