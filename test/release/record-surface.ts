import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ENGINE, stored } from "./stored.ts";
import { commandsIn, flagsIn, routesIn } from "./surface.ts";

async function routesOf(bin) {
  const server = spawn(process.execPath, [bin, "serve", "--port", "0", "--model", "gmm", ...ENGINE]);
  try {
    let said = "";
    const address = () => /http:\/\/127\.0\.0\.1:\d+\//.exec(said)?.[0];
    while (!address()) said += await once(server.stderr, "data");
    return routesIn(await (await fetch(`${address()}openapi.json`)).json());
  } finally {
    server.kill();
  }
}

export async function recordSurface({ checkout, bin, release }) {
  const commands = {};
  function visit(words) {
    const help = release(...words, "--help");
    commands[words.join(" ")] = flagsIn(help);
    for (const name of commandsIn(help)) visit([...words, name]);
  }
  visit([]);
  writeFileSync(stored("surface.json"), `${JSON.stringify({ commands, routes: await routesOf(bin) }, null, 1)}\n`);
  cpSync(join(checkout, "packages/cli/dist/types"), stored("types"), { recursive: true });
}
