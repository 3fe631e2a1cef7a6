// Installs and builds with nothing but Node and npm, which is why this one file is plain JavaScript.
// With --bench it also installs the benchmark's peers. Any other arguments are turbo tasks to run as well.
// It prints to standard error, leaving standard output to what follows.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const read = (path) => (existsSync(join(root, path)) ? readFileSync(join(root, path), "utf8") : "");

function fail(message) {
  console.error(`webgop setup: ${message}`);
  process.exit(1);
}

if (Number.parseInt(process.versions.node, 10) < 20)
  fail(`Node 20 or later is needed, and this is ${process.version}.`);

// npm 10 runs "prepare" even for `npm pack --ignore-scripts`.
if (process.env.npm_lifecycle_event === "prepare" && process.env.npm_config_ignore_scripts === "true") process.exit(0);

// npm hands its own flags down, as in `npm install --global git+…`. Those that say where or what to install must not apply.
const INHERITED = /^npm_config_(global|location|prefix|local_prefix|omit|production|dry_run|json|loglevel)$/i;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));
const pathName = Object.keys(env).find((name) => name.toUpperCase() === "PATH") ?? "PATH";
Object.assign(env, {
  // The pinned pnpm is a dev dependency, and turbo finds it here.
  [pathName]: [join(root, "node_modules", ".bin"), env[pathName]].join(delimiter),
  TURBO_TELEMETRY_DISABLED: "1",
  npm_config_update_notifier: "false",
});

function run(command, quiet = false) {
  const stdio = quiet ? ["ignore", "pipe", "pipe"] : ["ignore", 2, 2];
  const { status, stdout, stderr } = spawnSync(command, { cwd: root, env, shell: true, stdio, maxBuffer: 2 ** 28 });
  if (status === 0) return;
  if (quiet) console.error(`${stdout}${stderr}`);
  fail(`"${command}" failed.`);
}

const manifests = readdirSync(join(root, "packages")).map((name) => `packages/${name}/package.json`);
const wanted = createHash("sha256")
  .update(["pnpm-lock.yaml", "pnpm-workspace.yaml", "package.json", ...manifests].map(read).join("\0"))
  .digest("hex");
const STAMP = "node_modules/.webgop-installed";

const tasks = process.argv.slice(2).filter((word) => word !== "--bench");

// The peers are 500 MB, so they wait until they are asked for. After that they are kept up to date.
const withBench = process.argv.includes("--bench") || read(STAMP).endsWith(" bench");
const stamp = withBench ? `${wanted} bench` : wanted;

if (read(STAMP) !== stamp) {
  const { packageManager } = JSON.parse(read("package.json"));
  const install = "pnpm install --frozen-lockfile --prod=false --config.confirmModulesPurge=false";
  run(`npm exec --yes --package=${packageManager} -- ${install}${withBench ? "" : ' --filter "!@webgop/bench"'}`);
  writeFileSync(join(root, STAMP), stamp);
  console.error("Building…");
}
run(["turbo run build", ...tasks].join(" "), tasks.length === 0);
