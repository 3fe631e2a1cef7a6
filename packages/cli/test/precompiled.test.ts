// `webgop score` runs from a bundle of its own, so what differs there is tested here.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, SAMPLE, SAMPLE_TEXT, scratchFolder, start, webgop } from "./webgop.ts";

const DIST = join(ROOT, "packages/cli/dist");
const folder = scratchFolder();
const node = (...args) => start(process.execPath, args).done;
const isRefused = async (dist) =>
  (await node("--print", "require(process.argv[1]).script.cachedDataRejected", join(dist, "launcher.cjs"))).stdout;

test("V8 accepts the code that the build cached", async () => {
  expect(await isRefused(DIST)).toBe("false\n");
});

test("a cache that is missing or cut short costs only time", async () => {
  const dist = join(folder, "packages/cli/dist");
  mkdirSync(dist, { recursive: true });
  const { stdout: cache } = await node("--print", "require(process.argv[1]).cacheFile", join(DIST, "launcher.cjs"));
  const name = cache.trim().slice(DIST.length + 1);
  const needed = (file) => file === `${name.split(".")[0]}.js` || /\.(cjs|data)$/.test(file);
  for (const file of readdirSync(DIST).filter(needed)) copyFileSync(join(DIST, file), join(dist, file));
  const words = ["score", SAMPLE, SAMPLE_TEXT, "--json", "--model", join(ROOT, "models/gmm")];
  const score = () => node("--eval", "require(process.argv[1]).entries.score()", join(dist, "launcher.cjs"), ...words);
  const expected = await webgop(words);
  expect(await score()).toEqual(expected);
  writeFileSync(join(dist, name), readFileSync(cache.trim()).subarray(0, 10_000));
  expect(await isRefused(dist)).toBe("true\n");
  expect(await score()).toEqual(expected);
});

// The codecs' WebAssembly is in raw strings, and the text's patterns hold letters beyond ASCII: both get escaped.
test.each(["flac.bin", "speech.mp3", "speech.ogg", "speech.opus"])("%s scores as in the other bundle", async (name) => {
  const audio = join(ROOT, "packages/core/test/audio/fixtures", name);
  const words = ["score", audio, "“Café”—it’s zorb…", "--json", "--model", "gmm"];
  const [ours, theirs] = await Promise.all([webgop(words), node(join(DIST, "main.js"), ...words)]);
  expect(ours).toEqual(theirs);
  expect(JSON.parse(ours.stdout).words.map(({ text }) => text)).toEqual(expect.arrayContaining(["Café", "it’s"]));
});
