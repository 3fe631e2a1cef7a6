import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { importKaldiModel } from "@webgop/core/formats/kaldi/import-model";
import { decodeModel, encodeModel } from "@webgop/core/formats/model-file";
import { beforeAll, describe, expect, test } from "vitest";
import { noShared } from "../../../../test/shared.ts";
import { kaldiSystem } from "../../../core/test/formats/kaldi/reference.ts";
import {
  CLIP_TEXT,
  jsonLines,
  killedAtCheckpoint,
  scratchFolder,
  webgop,
  writeCorpus,
  writeManifest,
} from "../webgop.ts";
import { writeToyCorpus } from "./toy-language.ts";

const folder = scratchFolder();
const at = (...parts) => join(folder, ...parts);
const FAST = ["--backend", "wasm", "--threads", "1"];
const modelIn = (name) => decodeModel(readFileSync(at(name, "model.webgop")), name);

function write(name, content) {
  writeFileSync(at(name), content);
  return at(name);
}

async function succeed(args) {
  const run = await webgop(args);
  expect(run.status, run.stderr).toBe(0);
  return run;
}

/** The numbers on the printed row that starts with `name`. */
const row = ({ stdout }, name) =>
  stdout
    .match(new RegExp(`^  ${name}  +(.*)`, "m"))[1]
    .split(/ +/)
    .map(Number.parseFloat);

async function f1Of(model, manifest, labels, ...options) {
  const { stdout } = await succeed(["batch", manifest, "--model", at(model), ...FAST, ...options]);
  return JSON.parse((await webgop(["evaluate", "-", "--labels", labels, "--json"], { input: stdout })).stdout).verdicts
    .f1;
}

const textPhone = (name, labels) =>
  write(
    name,
    Object.entries(labels)
      .flatMap(([id, { words }]) => words.map(({ phones }, w) => `${id}.${w} ${phones.join(" ")}\n`))
      .join(""),
  );

describe("fitting to raters", () => {
  const native = writeToyCorpus(at("native"), 5, 1);
  const school = writeToyCorpus(at("school"), 8, 2);
  const labels = JSON.parse(readFileSync(school.labels, "utf8"));
  const relabelled = (name, change) =>
    write(
      name,
      JSON.stringify(
        Object.fromEntries(Object.entries(labels).map(([id, label]) => [id, change(structuredClone(label), id)])),
      ),
    );
  // These raters forgive whatever is said for an s or an i, and mark hard.
  const fussy = relabelled("fussy.json", (label) => {
    for (const word of label.words)
      word["phones-accuracy"] = word["phones-accuracy"].map((rating, i) =>
        "si".includes(word.phones[i]) ? 2 : rating,
      );
    return { ...label, total: label.total / 2, accuracy: label.accuracy / 2 };
  });
  const fit = (command, out, file = fussy, model = "gmm") => [
    ...command.split(" "),
    school.manifest,
    "--labels",
    file,
    "--model",
    at(model),
    "--out",
    at(out),
    ...FAST,
  ];

  const fussyF1 = (model) => f1Of(model, school.manifest, fussy, "--text-phone", textPhone("text-phone", labels));

  beforeAll(async () => {
    const data = [native.manifest, "--labels", native.labels, ...FAST];
    await succeed([
      "train",
      "gmm",
      ...data,
      "--language",
      "other",
      "--lexicon",
      native.lexicon,
      "--gaussians",
      "40",
      "--iterations",
      "8",
      "--out",
      at("gmm"),
    ]);
    // A copy that flags nothing.
    mkdirSync(at("deaf"));
    const model = modelIn("gmm");
    model.calibration.thresholds.normal.fill(-1e3);
    writeFileSync(at("deaf", "model.webgop"), encodeModel(model));
  });

  test("train thresholds writes a model whose verdicts have the F1 that it shows", async () => {
    const run = await succeed([
      ...fit("train thresholds", "thresholds"),
      "--method",
      "senone",
      "--fewest-mistakes",
      "3",
    ]);
    expect(row(run, "by phone")[0]).toBeGreaterThan(row(run, "one for all phones")[0]);
    expect(await fussyF1("thresholds")).toBeCloseTo(row(run, "by phone")[0], 3);
    const { lenient, normal, strict } = modelIn("thresholds").calibration.thresholds;
    expect(normal.every((threshold, p) => lenient[p] <= threshold && threshold <= strict[p])).toBe(true);
  });

  test("train max-f1 raises F1, shows the F1 that scoring gets, and leaves alignment alone", async () => {
    const run = await succeed([
      ...fit("train max-f1", "detector"),
      "--iterations",
      "5",
      "--hold-out",
      "0",
      "--word-share",
      "0.25",
      "--plot",
      at("f1.svg"),
    ]);
    const shown = [...run.stdout.matchAll(/^Iteration \d: smooth F1 [\d.]+, F1 ([\d.]+)/gm)].map((match) =>
      Number(match[1]),
    );
    expect(shown).toHaveLength(6);
    expect(shown[5]).toBeGreaterThan(shown[0]);
    expect(await fussyF1("detector")).toBeCloseTo(shown[5], 3);
    expect(modelIn("detector").acoustic).toEqual(modelIn("gmm").acoustic);
    expect(readFileSync(at("f1.svg"), "utf8")).toContain("<polyline");
  });

  test("a killed max-f1 run resumes to the model of an unbroken one", async () => {
    const args = (out) => [...fit("train max-f1", out), "--iterations", "6", "--patience", "6"];
    await succeed(args("whole"));
    expect((await webgop(args("killed"), killedAtCheckpoint(folder))).signal).toBe("SIGKILL");
    expect(await webgop(args("killed"))).toMatchObject({ status: 2, stderr: expect.stringContaining("--resume") });
    await succeed([...args("killed"), "--resume"]);
    expect({ ...modelIn("killed"), name: "whole" }).toEqual(modelIn("whole"));
    expect(readdirSync(at("killed"))).toEqual(["model.webgop"]);
  });

  test("adapt gains on held-out speakers, and names labels that do not match", async () => {
    const damaged = JSON.parse(readFileSync(fussy, "utf8"));
    damaged["2-0-0"].words[1].text = "zebra";
    const run = await succeed(fit("adapt", "adapted", write("damaged.json", JSON.stringify(damaged)), "deaf"));
    expect(run.stderr).toContain('2-0-0, word 2: the prompt has no "zebra" there');
    expect(run.stdout).toContain("Held out: 16 utterances of 2 speakers");
    const [f1, error] = [row(run, "phone F1"), row(run, "overall error, points")];
    expect(f1[1]).toBeGreaterThan(f1[0]);
    expect(error[1]).toBeLessThan(error[0] / 2);
  });

  const csv = (name, header, rowsOf) =>
    write(name, [header, ...Object.entries(labels).flatMap(([id, label]) => rowsOf(id, label))].join("\n"));
  const totals = () => csv("totals.csv", "id,score (0-10)", (id, { total }) => [`${id},${total / 2}`]);

  test("utterance ratings alone move the scores and leave the verdicts", async () => {
    const run = await succeed(fit("adapt", "by-utterance", totals()));
    expect(row(run, "overall error, points")[1]).toBeLessThan(10);
    expect(modelIn("by-utterance").calibration.thresholds).toEqual(modelIn("gmm").calibration.thresholds);
  });

  test("word ratings alone set the thresholds", async () => {
    const words = csv("words.csv", "id,word_index,word,score", (id, label) =>
      label.words.map(({ text, accuracy }, w) => `${id},${w},${text},${accuracy}`),
    );
    await succeed(fit("adapt", "by-word", words, "deaf"));
    const f1 = (name) => f1Of(name, native.manifest, native.labels);
    expect(await f1("by-word")).toBeGreaterThan((await f1("deaf")) + 0.2);
  });

  test("a model that does worse is written only when forced", async () => {
    // Of two speakers, one is rated truly and the other in reverse, so that fitting either misleads about the other.
    const rows = jsonLines(readFileSync(school.manifest, "utf8")).map((item, i) => ({
      ...item,
      speaker: i < 32 ? "a" : "b",
    }));
    const reversed = csv("reversed.csv", "id,score (0-10)", (id, { total }) => [
      `${id},${id < "2-4" ? 10 - total : total}`,
    ]);
    const args = fit("adapt", "worse", reversed).with(1, writeManifest(at("school", "two.jsonl"), rows));
    expect(await webgop(args)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/Nothing was written, because .*worse/),
    });
    expect(existsSync(at("worse"))).toBe(false);
    await succeed([...args, "--force"]);
    expect(modelIn("worse").name).toBe("worse");
  });

  test("a scorer is tuned, and goes on hearing mistakes that the labels say nothing of", async () => {
    const other = writeToyCorpus(at("other"), 6, 3);
    await succeed([
      ...fit("train scorer", "scorer", other.labels).with(2, other.manifest),
      "--members",
      "2",
      "--epochs",
      "15",
    ]);
    const run = await succeed([...fit("adapt", "tuned", totals(), "scorer"), "--force"]);
    const [before, after] = row(run, "overall error, points");
    expect(after).toBeLessThan(before - 3);
    const f1 = (name) => f1Of(name, native.manifest, native.labels);
    expect(await f1("tuned")).toBeGreaterThan(0.85 * (await f1("scorer")));
  });

  test.each([
    ["in place", () => [...fit("adapt", "gmm"), "--force"], 2, "the model that this command starts from"],
    [
      "in place, as a trainer",
      () => [...fit("train max-f1", "gmm"), "--force"],
      2,
      "the model that this command starts from",
    ],
    ["over another model", () => [...fit("adapt", "thresholds"), "--force"], 2, "never replaces"],
    ["other ids", () => fit("adapt", "x", native.labels), 1, "No utterance is in both"],
    ["no phone ratings", () => fit("train thresholds", "x", totals()), 1, "webgop adapt"],
    [
      "a method of whole speakers",
      () => [...fit("train thresholds", "x"), "--method", "norm-1a"],
      2,
      "other recordings",
    ],
  ])("refuses: %s", async (_, args, status, message) => {
    expect(await webgop(args())).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });
});

describe("English", () => {
  mkdirSync(at("clips"));
  const { rows, manifest } = writeCorpus(at("clips"), 6);
  const spelt = ["DH AH0", "W EH1 DH ER0", "W AH0 Z", "V EH1 R IY0", "N AY1 S"].map((phones) => phones.split(" "));
  // Raters who fault every other phone of this voice.
  const words = CLIP_TEXT.split(" ").map((text, w) => ({
    text,
    phones: spelt[w],
    "phones-accuracy": spelt[w].map((_, i) => 2 * (i % 2)),
  }));
  const labels = Object.fromEntries(rows.map(({ id }) => [id, { words }]));
  const train = (model, out) => [
    "train",
    "max-f1",
    manifest,
    "--labels",
    write("clips.json", JSON.stringify(labels)),
    "--model",
    model,
    "--out",
    at(out),
    ...FAST,
  ];

  test("train max-f1 tunes compact's scorer, and refuses a GMM's options for it", async () => {
    const [before, after] = row(await succeed(train("compact", "compact-f1")), "phone F1");
    expect(after).toBeGreaterThan(before);
    expect(await webgop([...train("compact", "x"), "--iterations", "3"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--iterations is for a GMM"),
    });
  });

  test.skipIf(noShared)("an imported model with tied states and energy is trained on what scoring sees", async () => {
    const { model } = importKaldiModel(kaldiSystem("tri"), "tri");
    model.features.cepstrum.useEnergy = true;
    mkdirSync(at("tri"));
    writeFileSync(at("tri", "model.webgop"), encodeModel(model));
    const run = await succeed([
      ...train(at("tri"), "tri-f1"),
      "--iterations",
      "2",
      "--hold-out",
      "0",
      "--word-share",
      "0",
    ]);
    const options = [
      "--text-phone",
      textPhone("tri-phones", labels),
      "--model",
      at("tri-f1"),
      "--methods",
      "witt-class",
      ...FAST,
    ];
    const results = jsonLines((await succeed(["batch", manifest, ...options])).stdout);
    const phones = results
      .flatMap((result) => result.words.flatMap((word) => word.phones))
      .filter(({ verdict }) => verdict !== "inserted");
    const posteriors = phones.map(({ gop, start: from, end }) =>
      Math.exp(gop["witt-class"] * Math.round(100 * (end - from))),
    );
    expect(posteriors.reduce((a, b) => a + b) / phones.length).toBeCloseTo(row(run, "training")[5], 2);
    expect(results[0].warnings.map(({ code }) => code)).not.toContain("uncalibrated");
  });
});
