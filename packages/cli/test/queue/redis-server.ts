import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { background } from "../daemon.ts";

/** For `describe.skipIf`. In CI nothing skips. */
export const noRedis = !process.env.CI && spawnSync("redis-server", ["--version"]).status !== 0;

/** A loopback port that was ours a moment ago, and is closed now. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A Redis of the test's own, with a client. `kill` and `start` restart it on the same port and files. */
export async function startRedis(folder, { password, settings = [] } = {}) {
  const port = await freePort();
  const args = ["--bind", "127.0.0.1", "--port", port, "--dir", mkdtempSync(join(folder, "redis-")), "--save", ""];
  if (password) args.push("--requirepass", password);
  let server;
  async function start() {
    server = background("redis-server", [...args, ...settings].map(String));
    await server.said(/Ready to accept connections/);
  }
  await start();
  const client = new Redis({ host: "127.0.0.1", port, password, protocol: 2, maxRetriesPerRequest: null });
  client.on("error", () => {});
  const kill = () => server.stop("SIGKILL");
  onTestFinished(() => {
    client.disconnect();
    return kill();
  });
  return { url: `redis://127.0.0.1:${port}`, port, client, start, kill };
}
