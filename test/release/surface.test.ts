import { join } from "node:path";
import { expect, test } from "vitest";
import { daemon } from "../../packages/cli/test/daemon.ts";
import { form, get, post } from "../../packages/cli/test/service/client.ts";
import { ROOT, start, webgop } from "../../packages/cli/test/webgop.ts";
import { ENGINE, storedJson } from "./stored.ts";
import { flagsIn, routesIn } from "./surface.ts";

const { commands, routes } = storedJson("surface.json");
const missing = (was, now = []) => was.filter((each) => !now.includes(each));

test.each(Object.keys(commands))("webgop %s has every flag and choice that it had", async (command) => {
  const { stdout } = await webgop([...command.split(" ").filter(Boolean), "--help"]);
  expect(stdout).toContain(`Usage: webgop ${command}`);
  expect(missing(commands[command], flagsIn(stdout))).toEqual([]);
});

test("the service describes and answers every route, field and format that it had", async () => {
  const server = daemon(["serve", "--port", "0", "--model", "gmm", ...ENGINE]);
  const port = Number((await server.said(/http:\/\/127\.0\.0\.1:(\d+)\//))[1]);
  const described = routesIn((await get(port, "/openapi.json")).json());
  for (const [route, parts] of Object.entries(routes)) {
    const [method, path] = route.split(" ");
    expect(missing(parts, described[route]), route).toEqual([]);
    expect((await (method === "GET" ? get(port, path) : post(port, form(), {}, path))).status, route).toBe(200);
  }
  expect((await get(port, "/models/gmm/model.webgop")).status).toBe(200);
  await server.stop();
});

test("the exported types and the error codes have only grown", async () => {
  const flags = [
    "--ignoreConfig",
    "--strict",
    "--noEmit",
    "--skipLibCheck",
    "--module",
    "preserve",
    "--target",
    "es2022",
  ];
  const tsc = [join(ROOT, "node_modules/typescript/bin/tsc"), ...flags, join(ROOT, "test/release/program.ts")];
  expect(await start(process.execPath, tsc).done).toMatchObject({ stdout: "", status: 0 });
});
