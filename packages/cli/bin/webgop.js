#!/usr/bin/env node
// CommonJS, so that `score` need not wait for Node's ES module loader.

async function start() {
  if (process.argv[2] === "score") return require("../dist/launcher.cjs").entries.score();
  // Node 22 and later keep compiled code between runs.
  require("node:module").enableCompileCache?.();
  return import("../dist/main.js");
}

start().catch((error) => {
  if (!/MODULE_NOT_FOUND$/.test(error.code)) throw error;
  console.error('webgop: not built yet. Run "npm run setup" in the checkout.');
  process.exit(1);
});
