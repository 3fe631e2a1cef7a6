import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"],
    // Dawn's Node binding crashes in worker threads.
    pool: "forks",
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
