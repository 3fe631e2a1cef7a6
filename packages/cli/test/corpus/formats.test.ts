import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readTextGrid } from "@webgop/core/formats/textgrid-reader";
import { describe, expect, it } from "vitest";
import { schemaFaults } from "../../../../test/schema.ts";
import { jsonLines, SAMPLE, SAMPLE_TEXT, webgop } from "../webgop.ts";
import { tree } from "./tree.ts";

const words = SAMPLE_TEXT.split(" ");
const rows = [
  { id: "as/read", audio: SAMPLE, text: SAMPLE_TEXT, speaker: "ann" },
  { id: "stopped", audio: SAMPLE, text: `${SAMPLE_TEXT} Purple elephants jump gracefully.`, speaker: "ann" },
  { id: "extra", audio: SAMPLE, text: [...words.slice(0, 3), ...words.slice(7)].join(" ") },
  { id: "lost", audio: "lost.wav", text: "Gone" },
];

async function batch(...flags) {
  const cwd = tree({ "m.jsonl": rows.map((row) => JSON.stringify(row)).join("\n") });
  const { stdout } = await webgop(["batch", "m.jsonl", "--model", "gmm", "--backend", "wasm", ...flags], { cwd });
  return { cwd, stdout };
}

describe("real results", () => {
  it("fit the schema, with omissions, insertions and every optional value", async () => {
    const outcomes = jsonLines((await batch("--methods", "all", "--features")).stdout);
    expect(outcomes.map((outcome) => outcome.error?.code)).toEqual([undefined, undefined, undefined, "file-not-found"]);
    expect(outcomes.flatMap(schemaFaults)).toEqual([]);
    const verdicts = outcomes.flatMap((outcome) => outcome.words ?? []).map((word) => word.verdict);
    expect(verdicts).toEqual(expect.arrayContaining(["correct", "omitted", "inserted"]));
  });

  it("keep every word and phone, at its time, in TextGrids", async () => {
    const [{ stdout }, { cwd }] = await Promise.all([batch(), batch("--format", "textgrid", "--out", "grids")]);
    const names = ["as%2Fread.TextGrid", "stopped.TextGrid", "extra.TextGrid"];
    expect(readdirSync(join(cwd, "grids"))).toEqual(expect.arrayContaining([...names, "errors.jsonl"]));
    names.forEach((name, i) => {
      const { words } = jsonLines(stdout)[i];
      const { tiers } = readTextGrid(readFileSync(join(cwd, "grids", name), "utf8"), name);
      const times = (parts) => parts.filter((part) => part.start !== null).map(({ start, end }) => [start, end]);
      const [wordTier, phoneTier] = tiers.map((tier) => times(tier.intervals.filter((part) => part.text)));
      expect(wordTier).toEqual(times(words));
      expect(phoneTier).toEqual(times(words.flatMap((word) => word.phones)));
    });
  });
});
