import { describe, expect, it } from "vitest";
import { KaldiGop } from "../../../src/formats/kaldi/compute-gop.ts";
import { readObject } from "../../../src/formats/kaldi/reader.ts";
import { phoneStarts, readTransitionModel } from "../../../src/formats/kaldi/transition-model.ts";
import { largestGap } from "./reference.ts";
import { chainModel } from "./synthetic.ts";

const read = (binary) =>
  readObject(chainModel(binary), { name: "final.mdl", code: "damaged-model" }, readTransitionModel);
const model = read(true);
const frames = (...rows) => ({ rows: rows.length, cols: 6, data: Float32Array.from(rows.flat()) });
const scorer = (settings) => new KaldiGop(model, { logApplied: false, skipped: new Set([0]), ...settings });
const row = [0.05, 0.05, 0.1, 0.2, 0.3, 0.3];

describe("compute-gop's arithmetic", () => {
  it("reads a chain model's head in both encodings", () => {
    expect(read(false)).toEqual(model);
    expect(model.pdfCount).toBe(6);
  });

  it("sums a phone's forward and self-loop pdfs, and averages the logs", () => {
    const [segment] = scorer().score({ phones: Int32Array.of(2, 2) }, frames(row, [0.2, 0.2, 0.1, 0.1, 0.2, 0.2]));
    const lpps = [-10, ...[0.1 * 0.4, 0.3 * 0.2, 0.6 * 0.4].map((product) => Math.log(product) / 2)];
    expect(largestGap(segment.features, [2, ...lpps, ...lpps.map((lpp) => lpps[2] - lpp)])).toBeLessThan(1e-6);
    expect(segment.gop).toBeCloseTo(Math.log(0.5), 6);
  });

  it.each([
    ["reordered", [4, 3, 3, 4, 6, 5]],
    ["not reordered", [3, 3, 4, 4, 5, 6]],
  ])("parts equal neighbours in an alignment that is %s", (_, ids) => {
    expect([...phoneStarts(model, Int32Array.from(ids))]).toEqual([1, 0, 0, 1, 1, 0]);
    const phones = Int32Array.of(2, 2, 2, 2, 3, 3);
    const phonesOf = (alignment) =>
      scorer()
        .score(alignment, frames(...ids.map(() => row)))
        .map(({ phone }) => phone);
    expect(phonesOf({ phones, transitionIds: Int32Array.from(ids) })).toEqual([2, 2, 3]);
    expect(phonesOf({ phones })).toEqual([2, 3]);
  });

  it("stays finite where a posterior is zero", () => {
    const [{ gop, features }] = scorer().score({ phones: Int32Array.of(2) }, frames([1, 0, 0, 0, 0, 0]));
    expect(gop).toBeCloseTo(-103.28, 2);
    expect(features.every(Number.isFinite)).toBe(true);
  });

  it("names inputs that do not fit", () => {
    const phones = Int32Array.of(2);
    expect(() => scorer().score({ phones }, frames(row.map(Math.log)))).toThrow(/--log-applied/);
    expect(() => scorer({ logApplied: true }).score({ phones }, frames(row.map(() => Number.NaN)))).toThrow(/NaN/);
    expect(() => scorer().score({ phones }, { rows: 1, cols: 5, data: new Float32Array(5) })).toThrow(/5 columns/);
    expect(() => scorer().score({ phones: Int32Array.of(6) }, frames(row))).toThrow(/ali-to-phones/);
    expect(() => scorer().score({ phones, transitionIds: Int32Array.of(7) }, frames(row))).toThrow(/transition ids/);
    expect(() => scorer({ phoneMap: new Map([[1, 1]]) })).toThrow(/lacks the model's phone 2/);
  });
});
