import { readdirSync, readFileSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { decodeModel } from "@webgop/core/formats/model-file";
import { beforeAll, describe, expect, test } from "vitest";
import { noAdapter } from "../../../kernels/test/webgpu-adapter.ts";
import { encoderFile, noEncoder } from "../real-encoder.ts";
import { jsonLines, killedAtCheckpoint, scratchFolder, webgop, writeManifest } from "../webgop.ts";
import { writeToyCorpus } from "./toy-language.ts";

const folder = scratchFolder();
const at = (...parts) => join(folder, ...parts);
const train = writeToyCorpus(at("train"), 8, 1);
const unseen = writeToyCorpus(at("unseen"), 3, 2);
const DATA = [train.manifest, "--labels", train.labels, "--threads", "1"];
const TDNN = ["train", "tdnn", ...DATA, "--aligner", at("gmm"), "--width", "24"];
const modelIn = (...parts) => decodeModel(readFileSync(at(...parts, "model.webgop")), "model");
const share = (items, holds) => items.filter(holds).length / items.length;

async function succeed(args) {
  const run = await webgop(args, { env: { WEBGOP_ENCODER_DIR: encoderFile } });
  expect(run.status, run.stderr).toBe(0);
  return run;
}

/** Scores speakers whom no model heard, and pairs each phone with what was synthesised. */
async function phonesBy(model) {
  const out = at(`${model}.jsonl`);
  await succeed(["batch", unseen.manifest, "--model", at(model), "--methods", "all", "--out", out]);
  const prompted = (parts) => parts.filter(({ verdict }) => verdict !== "inserted");
  return jsonLines(readFileSync(out, "utf8")).flatMap(({ id, words }) =>
    prompted(prompted(words).flatMap(({ phones }) => phones)).map((phone, i) => ({
      ...phone,
      truth: unseen.truth[id][i],
    })),
  );
}

function expectToHear(phones, flagged = ({ verdict }) => verdict !== "correct") {
  const right = phones.filter(({ truth }) => !truth.wrong);
  const wrong = phones.filter(({ truth }) => truth.wrong);
  expect(share(right, (phone) => Math.abs(phone.start - phone.truth.start) <= 0.04)).toBeGreaterThan(0.8);
  expect(share(wrong, flagged)).toBeGreaterThan(0.65);
  expect(share(right, flagged)).toBeLessThan(0.1);
}

const lowGop = ({ gop }) => !(gop.kaldi > -1);

describe("training a language of our own", () => {
  beforeAll(async () => {
    const language = ["--language", "other", "--lexicon", train.lexicon];
    await succeed([
      "train",
      "gmm",
      ...DATA,
      ...language,
      "--gaussians",
      "60",
      "--iterations",
      "10",
      "--out",
      at("gmm"),
    ]);
    await succeed([...TDNN, "--epochs", "40", "--rate", "0.01", "--folds", "2", "--out", at("tdnn")]);
  });

  test("a GMM finds the phones from a flat start, and flags the wrong ones", async () => {
    expect(modelIn("gmm").phones.map(({ symbol }) => symbol)).toEqual(expect.arrayContaining([..."aiumsʃ"]));
    expectToHear(await phonesBy("gmm"));
  });

  test("a TDNN learns them by cross-entropy, and each speaker is missing from one fold", async () => {
    expectToHear(await phonesBy("tdnn"), lowGop);
    const heard = ["fold-1", "fold-2"].flatMap((fold) => modelIn("tdnn", fold).speakers);
    expect(heard.sort()).toEqual(modelIn("tdnn").speakers);
    expect(readdirSync(at("tdnn")).sort()).toEqual(["fold-1", "fold-2", "model.webgop"]);
  });

  test("a TDNN learns them by LF-MMI from a random start", async () => {
    await succeed([...TDNN, "--objective", "lfmmi", "--epochs", "40", "--rate", "0.01", "--out", at("lfmmi")]);
    expectToHear(await phonesBy("lfmmi"), lowGop);
  });

  test("a TDNN learns them from a teacher and one transcribed recording, by Muon", async () => {
    const one = writeManifest(at("train", "one.jsonl"), jsonLines(readFileSync(train.manifest, "utf8")).slice(0, 1));
    const material = ["--untranscribed", at("train"), "--teacher", at("tdnn"), "--native-share", "100"];
    const options = ["--optimiser", "muon", "--width", "16", "--epochs", "40", "--rate", "0.02", "--threads", "1"];
    await succeed(["train", "tdnn", one, "--aligner", at("tdnn"), ...material, ...options, "--out", at("student")]);
    expect(modelIn("student").acoustic.layers[0].weights.cols).toBe(16);
    expectToHear(await phonesBy("student"), lowGop);
  });

  test("a folder of noise must hold recordings", async () => {
    const run = await webgop([...TDNN, "--noise", at("gmm"), "--out", at("noiseless")]);
    expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining("holds no recordings") });
  });

  test("a scorer is fitted on the folds, names the sounds said, and is refused without folds", async () => {
    const scorer = ["train", "scorer", ...DATA, "--members", "2", "--epochs", "20"];
    const native = writeToyCorpus(at("native"), 6, 3, 0).manifest;
    await succeed([...scorer, "--native", native, "--model", at("tdnn"), "--out", at("scorer")]);
    const phones = await phonesBy("scorer");
    expectToHear(phones);
    const named = phones.filter(({ said }) => said);
    expect(named.length).toBeGreaterThan(0.5 * phones.filter(({ truth }) => truth.wrong).length);
    expect(share(named, ({ said, truth }) => said.phone === truth.said)).toBeGreaterThan(0.85);
    const refused = await webgop([...scorer, "--model", at("gmm"), "--out", at("refused")]);
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining("has not heard") });
  });

  test.skipIf(noEncoder)("a head and its scorer learn them through Whisper (needs the encoder)", async () => {
    const cache = ["--cache", at("states")];
    const head = ["train", "head", ...DATA, ...cache, "--aligner", at("gmm"), "--layers", "1", "--width", "24"];
    await succeed([...head, "--epochs", "20", "--rate", "0.01", "--folds", "2", "--out", at("head")]);
    expect(modelIn("head").encoder).toMatchObject({ repository: "openai/whisper-base", layers: [1] });
    expectToHear(await phonesBy("head"), lowGop);

    // A later run encodes only what the cache has lost.
    const files = readdirSync(at("states")).map((file) => at("states", file));
    const before = files.map((file) => statSync(file));
    truncateSync(files[0], 10);
    await succeed([...head, "--epochs", "1", "--out", at("again")]);
    expect(files.map((file) => statSync(file).size)).toEqual(before.map(({ size }) => size));
    expect(files.filter((file, i) => statSync(file).ino !== before[i].ino)).toEqual([files[0]]);

    const scorer = ["train", "scorer", ...DATA, ...cache, "--members", "2", "--epochs", "40"];
    await succeed([...scorer, "--model", at("head"), "--out", at("head-scorer")]);
    expectToHear(await phonesBy("head-scorer"));
  });

  test("a head is refused a layer that its encoder lacks", async () => {
    const run = await webgop(["train", "head", ...DATA, "--layers", "2,7", "--out", at("deep")]);
    expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining("from 1 to 6") });
  });

  test("a killed run resumes to the model of an unbroken one, and only with the same options", async () => {
    const args = [...TDNN, "--width", "8", "--epochs", "110"];
    await succeed([...args, "--out", at("whole")]);
    expect((await webgop([...args, "--out", at("killed")], killedAtCheckpoint(folder))).signal).toBe("SIGKILL");
    expect((await webgop([...args, "--out", at("killed")])).status).toBe(2);
    expect((await webgop([...args, "--out", at("killed"), "--resume", "--seed", "2"])).status).toBe(2);
    await succeed([...args, "--out", at("killed"), "--resume"]);
    expect(modelIn("killed").acoustic).toEqual(modelIn("whole").acoustic);
  });

  test("an existing model is not overwritten", async () => {
    const run = await webgop([...TDNN, "--out", at("tdnn")]);
    expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  });

  test.skipIf(noAdapter)("WebGPU takes the same steps as WebAssembly", async () => {
    const weights = ({ acoustic }) => acoustic.layers.flatMap((layer) => [...layer.weights.data]);
    const distance = (a, b) => Math.sqrt(a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0));
    const tuned = [];
    for (const backend of ["wasm", "webgpu"]) {
      const options = ["--init", at("tdnn"), "--objective", "lfmmi", "--epochs", "1", "--backend", backend];
      await succeed([...TDNN, ...options, "--out", at(backend)]);
      tuned.push(weights(modelIn(backend)));
    }
    expect(distance(tuned[0], tuned[1])).toBeLessThan(distance(tuned[0], weights(modelIn("tdnn"))) / 10);
  });
});
