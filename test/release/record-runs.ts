import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { jsonLines, killedAtCheckpoint, writeManifest } from "../../packages/cli/test/webgop.ts";
import { BATCH, EXPORTS, evaluation, stored, trainers, writeCheckpointCorpus } from "./stored.ts";

const runs = (name) => stored("runs", name);

function recordBatch({ bin, release, at }) {
  const row = (id, speaker, text) => ({ id, speaker, text, audio: "../corpora/accented.flac" });
  writeManifest(runs("corpus.jsonl"), [
    row("a", "ann", "I think the three ships were very thin."),
    row("b", "ann", "I think the ships were very thin."),
    row("c", "bob", "?!"),
    row("d", "bob", "I sink the tree sheep were wary thin."),
  ]);
  // It exits with 1, for the row that fails.
  const batch = (...args) => spawnSync(process.execPath, [bin, ...BATCH, ...args], { encoding: "utf8" }).stdout;
  batch("--out", at("results.jsonl"), "--summary", runs("summary.json"));
  batch("--out", at("results.jsonl"), "--resume", "--summary", runs("summary.csv"));
  for (const name of ["results.jsonl", "results.jsonl.resume"]) cpSync(at(name), runs(name));
  for (const [format, name] of Object.entries(EXPORTS)) writeFileSync(runs(name), batch("--format", format));

  const words = jsonLines(readFileSync(runs("results.jsonl"), "utf8")).flatMap(({ id, words = [] }) =>
    words.filter(({ text }) => text).map(({ text }, i) => `${id},${i},${text},${text.includes("th") ? 3 : 10}\n`),
  );
  writeFileSync(runs("ratings.csv"), `id,word_index,word,score\n${words.join("")}`);
  writeFileSync(runs("evaluation.json"), release(...evaluation(runs("results.jsonl"))));
}

function recordCheckpoints({ bin, release, at }) {
  const corpus = writeCheckpointCorpus(at("corpus"));
  writeFileSync(stored("checkpoints/corpus.sha256"), corpus.checksum);
  for (const [name, args] of Object.entries(trainers(corpus))) {
    const env = { ...process.env, ...killedAtCheckpoint(at()).env };
    spawnSync(process.execPath, [bin, ...args, "--out", at("killed", name)], { env });
    cpSync(at("killed", name, "checkpoint.webgop"), stored("checkpoints", name, "checkpoint.webgop"));
    release(...args, "--out", at("killed", name), "--resume");
    cpSync(at("killed", name, "model.webgop"), stored("checkpoints", name, "finished.webgop"));
  }
}

function recordBenchmark({ checkout, at }) {
  const kernels = [
    "--parts",
    "wasm,cold",
    "--threads",
    "1",
    "--filter",
    "iterbi",
    "--peers",
    "none",
    "--seconds",
    "0.01",
  ];
  const args = ["tsx", join(checkout, "packages/bench/src/node/main.ts"), ...kernels, "--json", at("bench.json")];
  spawnSync("npx", args, { cwd: checkout, stdio: "inherit" });
  cpSync(at("bench.json"), runs("benchmark.json"));
}

export function recordRuns(tools) {
  for (const folder of ["runs", "checkpoints"]) mkdirSync(stored(folder), { recursive: true });
  for (const record of [recordBatch, recordCheckpoints, recordBenchmark]) record(tools);
}
