import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { readArchive } from "@webgop/core/formats/kaldi/archive";
import { readVector } from "@webgop/core/formats/kaldi/matrices";
import { readObject } from "@webgop/core/formats/kaldi/reader";
import { readPosterior } from "@webgop/core/formats/kaldi/sequences";
import { describe, expect, it } from "vitest";
import { noShared, shared } from "../../../../test/shared.ts";
import { kaldiArchive, kaldiFile, largestGap } from "../../../core/test/formats/kaldi/reference.ts";
import { chainModel } from "../../../core/test/formats/kaldi/synthetic.ts";
import { scratchFolder, webgop } from "../webgop.ts";

const root = scratchFolder();
let folders = 0;

/** Runs the command in a new folder that holds `files`. */
async function computeGop(files, args, input) {
  const cwd = join(root, String(folders++));
  mkdirSync(cwd);
  for (const [name, data] of Object.entries(files)) writeFileSync(join(cwd, name), data);
  const result = await webgop(["compute-gop", ...args], { cwd, input });
  return { ...result, cwd, read: (name) => readFileSync(join(cwd, name)) };
}

function expectSame(actual, expected) {
  expect([...actual.keys()]).toEqual([...expected.keys()]);
  for (const [key, value] of expected) {
    expect(largestGap([...actual.get(key)].flat(2), [...value].flat(2))).toBeLessThan(1e-4);
  }
}

describe.skipIf(noShared)("compute-gop against Kaldi's", () => {
  const options = () => [`--phone-map=${shared("kaldi/phone-to-pure-phone.int")}`, "--skip-phones-string=0:1:2"];

  it.each(["mono", "tri"])("runs the recipe's command line on %s", async (name) => {
    const { status, read } = await computeGop(
      { "ali.gz": gzipSync(kaldiFile(`${name}/ali.txt`)), "phone.gz": gzipSync(kaldiFile(`${name}/ali-phone.txt`)) },
      [
        ...[...options(), shared(`kaldi/${name}/final.mdl`), "ark,t:gunzip -c ali.gz|", "ark,t:gunzip -c phone.gz|"],
        ...[`ark:${shared(`kaldi/${name}/logposteriors.ark`)}`, "ark,scp:gop.ark,gop.scp", "ark,scp:feat.ark,feat.scp"],
      ],
    );
    expect(status).toBe(0);
    expectSame(readArchive(read("gop.ark"), "gop", readPosterior), kaldiArchive(`${name}/gop.ark`, readPosterior));
    const expected = kaldiArchive(`${name}/feat.ark`, readVector);
    expectSame(readArchive(read("feat.ark"), "feat", readVector), expected);
    const indexed = [
      ...read("feat.scp")
        .toString()
        .matchAll(/^(\S+) feat\.ark:(\d+)$/gm),
    ].map(([, key, offset]) => [
      key,
      readObject(read("feat.ark").subarray(Number(offset)), { name: key, code: "bad-archive" }, readVector),
    ]);
    expectSame(new Map(indexed), expected);
  });

  it("takes a text model and standard input, and writes text to standard output and a pipe", async () => {
    const path = (name) => shared(`kaldi/mono/${name}`);
    const { status, stdout, read } = await computeGop(
      {},
      [
        ...[...options(), "--log-applied", path("final.mdl.txt"), `ark,s,cs:${path("ali.txt")}`],
        ...[`ark:${path("ali-phone.txt")}`, "ark:-", "ark,t:-", "ark,t:|gzip -c >feat.gz"],
      ],
      kaldiFile("mono/logposteriors.ark"),
    );
    expect(status).toBe(0);
    expectSame(readArchive(Buffer.from(stdout), "gop", readPosterior), kaldiArchive("mono/gop.txt", readPosterior));
    expectSame(readArchive(gunzipSync(read("feat.gz")), "feat", readVector), kaldiArchive("mono/feat.txt", readVector));
  });
});

describe("compute-gop", () => {
  const matrix = "[ 0.1 0.1 0.1 0.1 0.3 0.3 ]\n";
  const files = { "final.mdl": chainModel(true), ali: "a 2\nb 3\nc 1\n", probs: `a ${matrix}b ${matrix}` };
  const [a, b] = ["a [ 2 -1.098612 ] \n", "b [ 3 0 ] \n"];
  const run = (changes, ...args) => computeGop({ ...files, ...changes }, ["--log_applied=F", "final.mdl", ...args]);

  it("takes the older four arguments, an scp file with offsets, and --config", async () => {
    const changes = { scp: `b probs:${matrix.length + 4}\na probs:2\n`, conf: "--skip-phones-string=0:1 # silence\n" };
    const { stdout, status } = await run(changes, "--config=conf", "ark:ali", "scp:scp", "ark,t:-");
    expect([stdout, status]).toEqual([b + a, 0]);
  });

  it("passes over an utterance with no alignment, as Kaldi does", async () => {
    const { stdout, stderr, status } = await run({ ali: "b 3\n" }, "ark:ali", "ark:probs", "ark,t:-");
    expect([stdout, status]).toEqual([b, 0]);
    expect(stderr).toContain("No alignment for utterance a");
  });

  it("goes on after a bad utterance, and fails at the end", async () => {
    const { stdout, stderr, status } = await run({ probs: `a [ 1 ]\nb ${matrix}` }, "ark:ali", "ark:probs", "ark,t:-");
    expect([stdout, status]).toEqual([b, 1]);
    expect(stderr).toMatch(/bad-archive: a: .* 1 columns/);
  });

  it.each([
    ["ark", 1],
    ["ark,p", 0],
  ])("keeps what came before the cut in a short %s", async (flags, expected) => {
    const { read, stderr, status } = await run(
      { probs: `a ${matrix}b [ 0.1` },
      "ark:ali",
      `${flags}:probs`,
      "ark,t:out",
    );
    expect([read("out").toString(), status]).toEqual([a, expected]);
    expect(stderr).toContain('probs at "b": it ends too soon');
  });

  it("runs a command inside an scp file only when allowed", async () => {
    const changes = { scp: "a touch ran; cat one|\n", one: matrix };
    const refused = await run(changes, "ark:ali", "scp:scp", "ark,t:-");
    expect([refused.status, existsSync(join(refused.cwd, "ran"))]).toEqual([1, false]);
    expect(refused.stderr).toContain("command-refused");
    expect((await run(changes, "--allow-commands", "ark:ali", "scp:scp", "ark,t:-")).stdout).toBe(a);
  });

  it("writes each object where an scp file says", async () => {
    const { read } = await run({ scp: "b b.txt\n" }, "ark:ali", "ark:probs", "scp,t,p:scp");
    expect(read("b.txt").toString()).toBe(b.slice(2));
  });

  it.each([
    [["ark:exit 3|", "ark:probs", "ark:out"], 1, "ended with status 3"],
    [["ark:ali", "ark:absent", "ark:out"], 1, "file-not-found"],
    [["ark,s:echo a2 1; cat ali|", "ark:tail -n 1 probs|", "ark:out"], 1, "has a after a2"],
    [["ark:echo z 1|", "ark:probs", "ark:out"], 1, "Scored 0 utterances"],
    [["ark:ali", "ark:probs", "ark:|cat >/dev/null; exit 4"], 1, "ended with status 4"],
    [["ark:ali", "ark:probs", "ark:out", "ark:out"], 2, "two outputs"],
    [["ark:-", "ark:-", "ark:out"], 2, "Only one input"],
    [["ark:ali", "probs", "ark:out"], 2, "specifier"],
    [["--beam=3", "ark:ali", "ark:probs", "ark:out"], 2, "--beam"],
    [["ark:ali"], 2, "4 to 6 arguments"],
  ])("fails on %j and leaves the old output", async (args, expected, message) => {
    const { status, stderr, read, cwd } = await run({ out: "old" }, ...args);
    expect(stderr).toContain(message);
    expect([status, read("out").toString(), readdirSync(cwd).length]).toEqual([expected, "old", 4]);
  });
});
