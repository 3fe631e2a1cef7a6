import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decodeModel } from "@webgop/core/formats/model-file";
import { describe, expect, it } from "vitest";
import { noShared, shared } from "../../../../test/shared.ts";
import { fixturePath } from "../../../core/test/formats/kaldi/networks.ts";
import { chainModel, tinySystem } from "../../../core/test/formats/kaldi/synthetic.ts";
import { scratchFolder, webgop } from "../webgop.ts";

const cwd = scratchFolder();
const run = (...args) => webgop(args, { cwd });

function kaldiFolder(name, changes = {}) {
  const files = Object.fromEntries(Object.values(tinySystem(true)).map(({ name, bytes }) => [name, bytes]));
  mkdirSync(join(cwd, name));
  for (const [file, data] of Object.entries({ ...files, ...changes }))
    if (data) writeFileSync(join(cwd, name, file), data);
  return name;
}

describe("import kaldi", () => {
  it.skipIf(noShared)("makes a model that scores, and says that it has no scorer", async () => {
    expect((await run("import", "kaldi", shared("kaldi/tri"), "--out", "tri")).status).toBe(0);
    const audio = shared("speechocean762/sample/WAVE/SPEAKER2892/028920239.WAV");
    const result = JSON.parse(
      (await run("score", audio, "What we want to hear today", "--model", "tri", "--json")).stdout,
    );
    expect(result.model).toBe("tri");
    expect(result.warnings.map(({ code }) => code)).toContain("uncalibrated");
    expect(result.words[1].phones.map(({ phone, gop }) => [phone, gop.kaldi > -1])).toEqual([
      ["W", true],
      ["IY", true],
    ]);
  });

  it("finds a chain model's extractor and options where the recipes keep them, or is told", async () => {
    const found = await run("import", "kaldi", fixturePath("exp/chain/tdnnf"), "--out", "net");
    expect(found.stderr).toMatch(/with \S+mfcc_hires\.conf and \S+nnet3.extractor.final\.ie/);
    cpSync(fixturePath("exp/chain/tdnnf"), join(cwd, "moved"), { recursive: true });
    const args = [
      "import",
      "kaldi",
      "moved",
      "--out",
      "other/net",
      "--mfcc-config",
      fixturePath("conf/mfcc_hires.conf"),
    ];
    expect((await run(...args)).stderr).toMatch(/takes i-vectors.*--ivector-extractor/);
    await run(...args, "--ivector-extractor", fixturePath("exp/nnet3/extractor"));
    expect(readFileSync(join(cwd, "other/net/model.webgop")).equals(readFileSync(join(cwd, "net/model.webgop")))).toBe(
      true,
    );
  });

  it("stores a lexicon, picks a folder, and does not replace it unasked", async () => {
    const dir = kaldiFolder("tiny", { "lexicon.txt": "<unk> spn\naka a k a\n" });
    const args = ["import", "kaldi", dir, "--lexicon", "tiny/lexicon.txt"];
    expect((await run(...args)).status).toBe(0);
    const model = decodeModel(readFileSync(join(cwd, "tiny-webgop/model.webgop")), "model");
    expect(model).toMatchObject({ language: "other", lexicon: "<unk> spn\naka a k a\n" });
    expect((await run(...args)).status).toBe(2);
  });

  it("takes the speaker-independent model of an fMLLR system", async () => {
    const changes = { "trans.1": "x", "final.mdl": "adapted", "final.alimdl": tinySystem(true).model.bytes };
    const { status, stderr } = await run("import", "kaldi", kaldiFolder("sat", changes));
    expect([status, stderr.includes("final.alimdl")]).toEqual([0, true]);
  });

  it.each([
    ["fmllr", { "trans.1": "x" }, /unsupported-model: .*fMLLR/],
    ["cut", { "final.mdl": chainModel(true) }, /damaged-model: .*final\.mdl: it ends too soon/],
    ["bare", { "phones.txt": undefined }, /file-not-found: .*phones\.txt/],
    ["foreign", { "lexicon.txt": "aka a k a\nusa u s a\n" }, /bad-lexicon: .*line 2/],
  ])("refuses %s by name, and writes nothing", async (name, changes, message) => {
    const dir = kaldiFolder(name, { "lexicon.txt": "aka a k a\n", ...changes });
    const { status, stderr } = await run("import", "kaldi", dir, "--lexicon", `${dir}/lexicon.txt`);
    expect(stderr).toMatch(message);
    expect([status, existsSync(join(cwd, `${name}-webgop`))]).toEqual([1, false]);
  });
});
