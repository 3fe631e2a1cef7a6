import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { noEncoder } from "../../packages/cli/test/real-encoder.ts";
import { jsonLines, webgop } from "../../packages/cli/test/webgop.ts";
import { decodeContainer } from "../../packages/core/src/formats/container.ts";
import { decodeModel } from "../../packages/core/src/formats/model-file.ts";
import { schemaFaults } from "../schema.ts";
import { departures, MODELS, scoring, stored, storedText } from "./stored.ts";

describe.each(Object.keys(MODELS))("the release's %s model", (model) => {
  const skip = model === "accurate" && noEncoder;

  test.skipIf(skip)(`scores as it did${model === "accurate" ? " (needs the encoder)" : ""}`, async () => {
    const { stdout, stderr, status } = await webgop(scoring(model));
    expect(status, stderr).toBe(0);
    const results = jsonLines(stdout);
    expect(departures(results, jsonLines(storedText("models", model, "results.jsonl")))).toEqual([]);
    expect(results.flatMap(schemaFaults)).toEqual([]);
  });

  test("opens with every part, those that only training reads too", () => {
    const bytes = readFileSync(stored("models", model, "model.webgop"));
    const written = decodeContainer({ magic: "WEBGOPMD", version: 1 }, bytes, model);
    const opened = decodeModel(bytes, model);
    expect(Object.keys(opened)).toEqual(expect.arrayContaining(Object.keys(written)));
    for (const part of ["speakers", "bigram", "lexicon"]) expect(opened[part]).toEqual(written[part]);
  });
});
