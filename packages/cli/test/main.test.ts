import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { BIN, ROOT, SAMPLE, SAMPLE_TEXT, start, webgop } from "./webgop.ts";

const commands = readdirSync(join(ROOT, "packages/cli/src/commands")).map((file) =>
  file.replace(/\.ts$/, "").replace(/^train-/, "train "),
);

test.each(commands)("%s --help has an example", async (name) => {
  const { status, stdout } = await webgop([...name.split(" "), "--help"]);
  expect(status).toBe(0);
  expect(stdout.split(/^Examples?\b/m)[1]).toContain(`webgop ${name}`);
});

test("the help lists exactly the commands that exist", async () => {
  const listed = async (...words) =>
    [
      ...(await webgop([...words, "--help"])).stdout
        .split("Commands:")[1]
        .split("\n\n")[0]
        .matchAll(/^ {2}([\w-]+)/gm),
    ]
      .map(([, name]) => [...words, name].join(" "))
      .filter((name) => !/^train$|help$/.test(name));
  expect([...(await listed()), ...(await listed("train"))].sort()).toEqual(commands.toSorted());
});

test("--version is the package's", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(await webgop(["--version"])).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test.each([
  [[], /Usage/],
  [["scor"], /Did you mean score/],
  [["train"], /gmm/],
  [["score"], /audio/],
  [["score", "a.wav"], /--text-file/],
  [["score", "a.wav", "two", "words"], /too many arguments/],
  [["score", "a.wav", "hi", "--backend", "cuda"], /auto, webgpu, wasm/],
  [["score", "a.wav", "hi", "--threads", "1.5"], /whole number/],
  [["score", "a.wav", "hi", "--format", "xml"], /no format "xml"/],
  [["score", "a.wav", "hi", "--model", "gmm", "--json", "--methods", "magic"], /magic/],
  [["batch", "in", "--shard", "0/2"], /I from 1 to N/],
  [["batch", "in", "--resume", "--force"], /cannot be used with/],
])("wrong usage exits with 2: %j", async (args, message) => {
  const { status, stdout, stderr } = await webgop(args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("a reader that has gone ends the run quietly", async () => {
  const { child, done } = start(process.execPath, [BIN, "score", SAMPLE, SAMPLE_TEXT, "--model", "gmm", "--json"]);
  child.stdout.destroy();
  expect(await done).toMatchObject({ status: 0, stderr: "" });
});
