import { readFileSync } from "node:fs";
import { join } from "node:path";
import { METHOD_NAMES } from "@webgop/core/gop/methods";
import { describe, expect, test } from "vitest";
import { schemaFaults } from "../../../test/schema.ts";
import { noShared, shared } from "../../../test/shared.ts";
import { noEncoder } from "./real-encoder.ts";
import { jsonLines, scratchFolder, webgop } from "./webgop.ts";

// Floors against regression, set under today's figures. The sample is too small to report from.
const folder = scratchFolder();
const sample = (path) => shared(`speechocean762/sample/${path}`);

async function measure(name, batch, evaluate) {
  const out = join(folder, `${name}.jsonl`);
  await webgop(["batch", ...batch, "--out", out]);
  const run = await webgop(["evaluate", out, ...evaluate, "--json"]);
  expect(run.status, run.stderr).toBe(0);
  return { results: jsonLines(readFileSync(out, "utf8")), figures: JSON.parse(run.stdout) };
}

describe.skipIf(noShared)("against the experts (needs ../shared)", () => {
  test.each([
    { model: "gmm", raw: 0.32, phone: 0.36, word: 0.31, overall: 0.73, f1: 0.25 },
    { model: "compact", raw: 0.5, phone: 0.65, word: 0.63, overall: 0.79, f1: 0.58 },
  ])("$model", async ({ model, ...floors }) => {
    const { results, figures } = await measure(
      model,
      [sample("test"), "--text-phone", sample("resource/text-phone"), "--model", model, "--methods", "all"],
      ["--labels", sample("resource/scores.json")],
    );
    expect(results).toHaveLength(189);
    expect(results.flatMap(schemaFaults)).toEqual([]);
    expect(figures.coverage).toMatchObject({ failed: 0, phonesWithoutGop: 0 });
    const names = model === "compact" ? METHOD_NAMES : METHOD_NAMES.slice(0, -3);
    const phones = results.flatMap(({ words }) => words).flatMap((word) => word.phones);
    const lacking = phones.filter(
      ({ verdict, gop }) => verdict !== "inserted" && !names.every((name) => Number.isFinite(gop[name])),
    );
    expect(lacking).toEqual([]);

    const { scores, methods, verdicts } = figures;
    const measured = {
      raw: methods.posterior.phone.r,
      phone: scores.phone.r,
      word: scores.word.accuracy.r,
      overall: scores.utterance.overall.r,
      f1: verdicts.f1,
    };
    for (const [name, floor] of Object.entries(floors)) expect(measured[name], name).toBeGreaterThan(floor);
  });
});

describe.skipIf(noShared)("native speakers, with compact (needs ../shared)", () => {
  const figuresOf = async (name) => {
    const manifest = shared(`native/${name}.jsonl`);
    return (await measure(name, [manifest], ["--prompts", manifest])).figures;
  };

  test("score high on the true prompt", async () => {
    expect((await figuresOf("true")).high.share).toBeGreaterThanOrEqual(0.9);
  });

  test("have a swapped word flagged, and seldom another", async () => {
    const { recall, falseAlarms } = (await figuresOf("swapped")).swapped;
    expect(recall.share).toBeGreaterThanOrEqual(0.72);
    expect(falseAlarms.share).toBeLessThanOrEqual(0.02);
  });

  test("have a learner's usual substitution noticed, and seldom another word", async () => {
    const { noticed, falseAlarms } = (await figuresOf("contrasts")).contrasts;
    expect(noticed.share).toBeGreaterThanOrEqual(0.67);
    expect(falseAlarms.share).toBeLessThanOrEqual(0.03);
  });

  test("score low on the wrong prompt", async () => {
    expect((await figuresOf("wrong")).lowOrRefused.share).toBeGreaterThanOrEqual(0.95);
  });
});

// The encoder is slow, so it gets a part of each.
describe.skipIf(noShared || noEncoder)("accurate (needs ../shared and the encoder)", () => {
  const part = ["--model", "accurate", "--shard", "1/4"];

  test("agrees with the experts, and gives every method", async () => {
    const { results, figures } = await measure(
      "accurate",
      [sample("test"), "--text-phone", sample("resource/text-phone"), "--methods", "all", ...part],
      ["--labels", sample("resource/scores.json")],
    );
    expect(results.length).toBeGreaterThan(30);
    expect(results.flatMap(schemaFaults)).toEqual([]);
    expect(figures.coverage).toMatchObject({ failed: 0, phonesWithoutGop: 0 });
    expect(Object.keys(results[0].words[0].phones[0].gop).sort()).toEqual([...METHOD_NAMES].sort());
    expect(figures.scores.phone.r).toBeGreaterThan(0.5);
    expect(figures.scores.utterance.overall.r).toBeGreaterThan(0.68);
  });

  test("flags a native speaker's swapped word, and seldom another", async () => {
    const manifest = shared("native/swapped.jsonl");
    const { figures } = await measure("accurate-swapped", [manifest, ...part], ["--prompts", manifest]);
    expect(figures.swapped.recall.share).toBeGreaterThanOrEqual(0.8);
    expect(figures.swapped.falseAlarms.share).toBeLessThanOrEqual(0.03);
  });
});
