import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { configDefaults, defineConfig } from "vitest/config";

const SLOW = "**/*.slow.test.ts";
/** Slow tests run in CI, and wherever one is named. */
const withSlow = process.env.CI || process.argv.some((word) => word.includes(".slow"));

export default defineConfig({
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
    exclude: [...configDefaults.exclude, ...(withSlow ? [] : [SLOW])],
    // Dawn's Node binding crashes in worker threads.
    pool: "forks",
    // On a machine with a GPU, the autotune would otherwise write to the home folder.
    env: { WEBGOP_CACHE_DIR: fileURLToPath(new URL("node_modules/.cache/webgop", import.meta.url)) },
    // The default leaves a core free, so two would run one file at a time. Most tests use one thread, or wait.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
