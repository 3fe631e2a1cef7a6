import { createCipheriv } from "node:crypto";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { importKaldiModel } from "@webgop/core/formats/kaldi/import-model";
import { usableDictionary } from "@webgop/core/formats/mfa/dictionary";
import { mfaModelFiles } from "@webgop/core/formats/mfa/model-files";
import AdmZip from "adm-zip";
import { describe, expect, it } from "vitest";
import { noShared } from "../../../../test/shared.ts";
import { kaldiFile, kaldiSystem } from "../../../core/test/formats/kaldi/reference.ts";
import { text, tinySystem } from "../../../core/test/formats/kaldi/synthetic.ts";
import { openMfaArchive } from "../../src/import/mfa-archive.ts";
import { CLIP_TEXT, clip, scratchFolder, webgop } from "../webgop.ts";

const cwd = scratchFolder();
const meta = (features = {}, more = {}) =>
  JSON.stringify({ phones: ["k", "a"], features: { num_coefficients: 1, ...features }, ...more });
const { model, tree, phones } = tinySystem(true);
const TINY = { "final.mdl": model.bytes, tree: tree.bytes, "phones.txt": phones.bytes, "meta.json": meta() };

function zipOf(members) {
  const zip = new AdmZip();
  for (const [name, data] of Object.entries(members)) if (data) zip.addFile(`model/${name}`, Buffer.from(data));
  return zip.toBuffer();
}

function filesOf(members) {
  const find = (name) =>
    members[name] && { name, bytes: typeof members[name] === "string" ? text(members[name]) : members[name] };
  return mfaModelFiles("model.zip", find);
}
const imported = (changes) => importKaldiModel(filesOf({ ...TINY, ...changes }).files, "tiny").model;

describe("an MFA model", () => {
  it("has MFA's defaults, its priors from phone_pdf.counts, and its speaker-independent model", () => {
    const counts = JSON.stringify({ sil: { 2: 30 }, a: { 1: 20, 3: 15 }, k: { 0: 10, 3: 25 } });
    const { features, logPriors } = imported({
      "phone_pdf.counts": counts,
      "final.mdl": "adapted",
      "final.alimdl": model.bytes,
    });
    expect([features.mel.highFrequency, features.cepstrum.useEnergy]).toEqual([7800, false]);
    expect(logPriors).toEqual(importKaldiModel(tinySystem(true), "tiny").model.logPriors);
    expect(filesOf({ ...TINY, "meta.json": meta({ uses_speaker_adaptation: true }) }).lacksAlignmentModel).toBe(true);
  });

  it.skipIf(noShared)("with no phones.txt is numbered from meta.yaml as Kaldi numbered it", () => {
    const files = kaldiSystem("mono");
    const symbols = files.phones.bytes
      .toString()
      .trim()
      .split("\n")
      .map((line) => line.split(" "));
    const listed = symbols.flatMap(([symbol]) => /^(?!SIL|SPN)(\w+)_B$/.exec(symbol)?.[1] ?? []).reverse();
    const yaml = `optional_silence_phone: SIL\noov_phone: SPN\nfeatures: mfcc+deltas\nphones: !!set\n${listed.map((phone) => `  ${phone}: null\n`).join("")}`;
    const numbered = filesOf({ "final.mdl": files.model.bytes, tree: files.tree.bytes, "meta.yaml": yaml }).files
      .phones;
    const expected = symbols.filter(([symbol]) => /^\w/.test(symbol)).map((pair) => pair.join(" "));
    expect(new TextDecoder().decode(numbered.bytes).split("\n")).toEqual(expected);
  });

  it.each([
    [{ "meta.json": meta({ use_pitch: true }) }, /meta\.json describes pitch features/],
    [{ "meta.json": undefined, "meta.yaml": "phones: [a, k]\nfeatures: {type: plp}" }, /"plp" features/],
    [{ "meta.json": meta({ uses_cmvn: false }) }, /meta\.json: .*norm-means=false/],
    [{ "meta.json": meta().slice(0, 30) }, /Cannot read meta\.json/],
    [{ "meta.json": meta({ frame_shift: "ten" }) }, /features.* is missing or wrong/],
    [{ "phones.txt": undefined }, /lists 2 phones, which do not account for the model's 3/],
    [{ "phone_pdf.counts": '{"a": {"9": 1}}' }, /phone_pdf\.counts does not hold/],
    [{ "final.mdl": undefined }, /model\.zip holds no final\.alimdl or final\.mdl/],
  ])("is refused by name (%#)", (changes, message) => {
    expect(() => imported(changes)).toThrow(message);
  });

  it("passes over a few entries of phones that it lacks, and not a whole dictionary of them", () => {
    const usable = (dictionary) => usableDictionary(imported(), { name: "d", text: dictionary });
    const good = "aka\t0.99\t0.07\t1.0\t1.04\ta k a\r\n".repeat(5);
    expect(usable(`${good}usa\t1\tu s a\r\nka\tk a`)).toEqual({
      text: `${good.replaceAll("\r", "")}\nka\tk a`,
      droppedLines: [6],
    });
    expect(usable("usa\tu s a\nka\tk a").droppedLines).toEqual([]);
  });
});

describe("its zip", () => {
  async function member(bytes, name) {
    writeFileSync(join(cwd, "bad.zip"), bytes);
    return (await openMfaArchive(join(cwd, "bad.zip")))(name);
  }

  it("is refused when cut short, changed, too large or ambiguous", async () => {
    const zip = zipOf({ "final.mdl": model.bytes });
    await expect(member(zip.subarray(0, -40), "final.mdl")).rejects.toThrow(/Cannot unzip .*bad\.zip/);
    const changed = Buffer.from(zip);
    changed[120] ^= 1;
    await expect(member(changed, "final.mdl")).rejects.toThrow(/Cannot unzip .*bad\.zip:final\.mdl/);
    // Noise that does not shrink. Deflate could unpack this much to more than the limit.
    const large = zipOf({
      "final.mdl": createCipheriv("aes-128-ctr", Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(600_000)),
    });
    const sized = (size) => {
      const copy = Buffer.from(large);
      copy.writeUInt32LE(size, copy.lastIndexOf("PK\x01\x02") + 24);
      return member(copy, "final.mdl");
    };
    await expect(sized(2 ** 29 + 1)).rejects.toThrow(/limit of 512 MB/);
    await expect(sized(10)).rejects.toThrow(/Cannot unzip/);
    await expect(member(zipOf({ tree: "a", "old/tree": "b" }), "tree")).rejects.toThrow(/tree twice/);
  });

  it.skipIf(noShared)("scores a recording in two commands, and writes only the model", async () => {
    const members = Object.fromEntries(
      ["tree", "phones.txt", "final.occs"].map((name) => [name, kaldiFile(`lda/${name}`)]),
    );
    const zip = zipOf({
      ...members,
      "final.alimdl": kaldiFile("lda/final.mdl"),
      "lda.mat": kaldiFile("lda/final.mat"),
      "meta.json": meta({ num_coefficients: 13, high_frequency: 8000, uses_splices: false }),
      "xx/xx/escaped": "text",
    });
    writeFileSync(join(cwd, "english.zip"), zip.toString("latin1").replaceAll("xx/xx/", "../../"), "latin1");
    writeFileSync(join(cwd, "english.dict"), "nice\t0.99\t0.2\t1.0\t1.0\tN AY1 Z\n<unk>\tspn\n");
    writeFileSync(join(cwd, "clip.wav"), clip());
    const before = readdirSync(cwd);
    await webgop(["import", "mfa", "english.zip", "--lexicon", "english.dict"], { cwd });
    expect(readdirSync(cwd).filter((name) => !before.includes(name))).toEqual(["english-webgop"]);
    expect(readdirSync(join(cwd, "english-webgop"))).toEqual(["model.webgop"]);
    const { stdout } = await webgop(["score", "clip.wav", CLIP_TEXT, "--model", "english-webgop", "--json"], { cwd });
    const { words } = JSON.parse(stdout);
    expect(words[4].phones.map(({ phone }) => phone)).toEqual(["N", "AY", "Z"]);
    expect(words[4].start).toBeCloseTo(0.98, 1);
  });
});
