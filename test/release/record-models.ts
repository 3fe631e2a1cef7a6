import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeToyCorpus } from "../../packages/cli/test/training/toy-language.ts";
import { writeManifest } from "../../packages/cli/test/webgop.ts";
import { tinySystem } from "../../packages/core/test/formats/kaldi/synthetic.ts";
import { ENGINE, MODELS, scoring, stored } from "./stored.ts";

function writeCorpora(at) {
  const audio = "../../../../samples/weather.wav";
  const wrong = "The wetter was very nice this morning, so we worked through the big park and the ships.";
  writeManifest(stored("corpora/english.jsonl"), [
    { id: "weather", audio, text: wrong, speaker: "piper" },
    { id: "accented", audio: "accented.flac", text: "I think the three ships were very thin.", speaker: "espeak" },
  ]);
  const unseen = writeToyCorpus(at("unseen"), 1, 3);
  const rows = readFileSync(unseen.manifest, "utf8").trim().split("\n").map(JSON.parse);
  const flawed = rows.filter(({ id }) => unseen.truth[id].some(({ wrong }) => wrong)).slice(0, 2);
  for (const { audio } of flawed) cpSync(at("unseen", audio), stored("corpora", audio));
  writeManifest(stored("corpora/toy.jsonl"), flawed);
  writeManifest(stored("corpora/kaldi.jsonl"), [{ ...flawed[0], text: "aka ka aka" }]);
}

function importSynthetic(release, at, name, more) {
  const files = Object.fromEntries(Object.values(tinySystem(true)).map(({ name, bytes }) => [name, bytes]));
  const folder = at(`kaldi-${name}`);
  mkdirSync(folder);
  for (const [file, data] of Object.entries({ ...files, "lexicon.txt": "aka a k a\nka k a\n", ...more }))
    writeFileSync(join(folder, file), data);
  release("import", "kaldi", folder, "--lexicon", join(folder, "lexicon.txt"), "--out", at(name));
}

export function recordModels({ checkout, release, at }) {
  writeCorpora(at);
  const [train, school] = [writeToyCorpus(at("train"), 6, 1), writeToyCorpus(at("school"), 6, 4)];
  const data = ({ manifest, labels }) => [manifest, "--labels", labels, ...ENGINE];
  const make = (name, ...args) => release(...args, "--out", at(name));
  const language = ["--language", "other", "--lexicon", train.lexicon];
  make("own-gmm", "train", "gmm", ...data(train), ...language, "--gaussians", "40", "--iterations", "8");
  const network = ["--aligner", at("own-gmm"), "--width", "16", "--epochs", "30", "--rate", "0.01"];
  make("own-tdnn", "train", "tdnn", ...data(train), ...network);
  const scorer = ["--model", at("own-tdnn"), "--members", "2", "--epochs", "30", "--classifiers"];
  make("scorer", "train", "scorer", ...data(school), ...scorer);
  make("max-f1", "train", "max-f1", ...data(school), "--model", at("own-gmm"), "--iterations", "3");
  const ours = writeToyCorpus(at("ours"), 6, 5);
  make("adapted-gmm", "adapt", ...data(ours), "--model", at("own-gmm"), "--force");
  make("adapted-scorer", "adapt", ...data(ours), "--model", at("scorer"), "--force");
  importSynthetic(release, at, "imported");
  importSynthetic(release, at, "imported-lda", {
    "final.mat": " [\n 0.02 0.04 0.02\n -0.05 0 0.05\n 0.03 -0.06 0.03 ]\n",
    splice_opts: "--left-context=1 --right-context=1\n",
  });
  for (const [model, manifest] of Object.entries(MODELS)) {
    const folder = manifest === "english.jsonl" ? join(checkout, "models", model) : at(model);
    cpSync(join(folder, "model.webgop"), stored("models", model, "model.webgop"));
    writeFileSync(stored("models", model, "results.jsonl"), release(...scoring(model)));
  }
}
