import { spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { fullSize, root } from "./needs.js";

export const bin = join(root, "dist/bin/phasewatch.js");

/** Runs a program to its end. */
export function run(program, args, { input = "", ...options } = {}) {
  const child = spawn(program, args, { cwd: root, timeout: fullSize ? 900_000 : 240_000, ...options });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  child.stdin.on("error", () => {}).end(input);
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ status, ...output }));
  });
}

/** Runs the built command line to its end. */
export const phasewatch = (args, options) => run(process.execPath, [bin, ...args], options);

export const jsonLines = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** A folder that is removed when the current test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "phasewatch-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
