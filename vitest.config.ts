import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: { alias: { "#worker-pool": source("src/executors/threads.ts") } },
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/setup.ts"],
    testTimeout: process.env.PHASEWATCH_TEST_FULL ? 900_000 : 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Loading the modules anew for each file would take a tenth of the run.
    isolate: false,
  },
});
