// Installs and builds whatever is missing or out of date, so that every npm script works in a fresh clone.
import { changedAt, runNode } from "./project.mjs";

const SOURCES = ["app", "src", "operators", "sources", "sinks", "examples", "bench", "scripts", "package.json"];

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  const npm = process.env.npm_execpath;
  if (!npm) throw new Error("Run this through npm, for example: npm start");
  console.error("Installing dependencies…");
  runNode([npm, "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]);
}
if (changedAt("dist/.built") < Math.max(...SOURCES.map(changedAt))) {
  console.error("Building…");
  runNode(["scripts/build.mjs"]);
}
