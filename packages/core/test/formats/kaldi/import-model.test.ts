import { describe, expect, it } from "vitest";
import { noShared } from "../../../../../test/shared.ts";
import { importKaldiModel } from "../../../src/formats/kaldi/import-model.ts";
import { readSymbols } from "../../../src/formats/kaldi/listings.ts";
import { purePhones } from "../../../src/formats/kaldi/phone-set.ts";
import { readObject } from "../../../src/formats/kaldi/reader.ts";
import { readIntVector } from "../../../src/formats/kaldi/sequences.ts";
import { phoneStarts, readTransitionModel } from "../../../src/formats/kaldi/transition-model.ts";
import { checkTiedStates, tiedResolver } from "../../../src/hmm/tied-states.ts";
import { kaldiArchive, kaldiFile, kaldiSystem, largestGap } from "./reference.ts";
import { chainModel, kaldiObject, text, tinySystem, transitionItems } from "./synthetic.ts";

const tiny = (changes = {}) => {
  const files = Object.entries(changes).map(([name, data]) => [
    name,
    data && { name, bytes: typeof data === "string" ? text(data) : data },
  ]);
  return importKaldiModel({ ...tinySystem(true), ...Object.fromEntries(files) }, "tiny").model;
};

describe("importing a Kaldi model", () => {
  const model = tiny();

  it("sorts pdfs by phone, and divides a shared one's prior between its copies", () => {
    expect(model.phones.map(({ symbol, kind }) => `${symbol} ${kind}`)).toEqual([
      "sil silence",
      "a vowel",
      "k consonant",
    ]);
    expect(model.language).toBe("other");
    expect([...model.pdfOffsets]).toEqual([0, 1, 3, 5]);
    expect([...model.acoustic.means].filter((_, i) => i % 3 === 0)).toEqual([2, 1, 3, 0, 3]);
    expect(model.acoustic.variances[0]).toBe(0.25);
    expect(largestGap(model.logPriors.map(Math.exp), [0.3, 0.2, 0.2, 0.1, 0.2])).toBeLessThan(1e-6);
    const uniform = tiny({ occupancies: undefined }).logPriors.map(Math.exp);
    expect(largestGap(uniform, [0.25, 0.25, 0.125, 0.25, 0.125])).toBeLessThan(1e-6);
    expect(importKaldiModel(tinySystem(false), "tiny").model).toEqual(model);
  });

  it("keeps the tree's questions about both neighbours and the edge", () => {
    const resolve = tiedResolver(model.tiedStates);
    const [sil, a, k] = [0, 1, 2].map((phone) => ({ phone, stress: -1, position: null }));
    const hmms = [resolve(null, a, k), resolve(sil, a, k), resolve(a, k, null), resolve(a, k, k), resolve(a, k, a)];
    expect(hmms.map(({ pdfs }) => pdfs[0])).toEqual([1, 2, 3, 3, 4]);
    expect(model.hmms.map(({ pdfs }) => pdfs[0])).toEqual([0, 2, 4]);
    expect(hmms[0].transitions[0]).toBeCloseTo(0.1 * Math.log(0.75), 6);
    expect(hmms[0].exit[0]).toBeCloseTo(0.1 * Math.log(0.25), 6);
  });

  it("reads feature options, with Kaldi's defaults", () => {
    const { features } = tiny({ mfccOptions: "--num_ceps=1\r\n--sample-frequency=8000 # phone\r\n--high-freq=-200" });
    expect(features.mel).toMatchObject({
      sampleRate: 8000,
      frameLength: 200,
      frameShift: 80,
      bands: 23,
      highFrequency: -200,
    });
    expect(features.cepstrum).toEqual({ count: 1, lifter: 22, useEnergy: true });
  });

  it.each([
    [{ model: chainModel(true) }, "damaged-model", /ends too soon \(the list of nodes, byte \d+\)/],
    [{ model: kaldiObject(true, [...transitionItems(true, [[1, 0, 0]]), "<Nnet>"]) }, "unsupported-model", /nnet2/],
    [{ mfccOptions: "--window-type=hamming" }, "unsupported-model", /--window-type=hamming/],
    [{ mfccOptions: "--lpc-order=12" }, "unsupported-model", /--lpc-order/],
    [{ mfccOptions: undefined }, "unsupported-model", /takes 3 features a frame, but 13 MFCCs with deltas give 39/],
    [{ cmvnOptions: "--norm-vars=true" }, "unsupported-model", /--norm-vars=true/],
    [{ deltaOptions: "--delta-order=3" }, "unsupported-model", /--delta-order=3/],
    [{ transform: kaldiObject(true, [{ matrix: [[1, 2]] }]) }, "unsupported-model", /9 spliced frames/],
    [{ tree: "ContextDependency 5 2 ToPdf CE 0 EndContextDependency" }, "unsupported-model", /further than one phone/],
    [{ tree: "ContextDependency 1 0 ToPdf CE 0 EndContextDependency" }, "damaged-model", /does not belong/],
    [{ phones: "sil 1\na 2\n#0 3" }, "damaged-model", /lacks the model's phone 3/],
    [{ occupancies: "[ 1 2 ]" }, "damaged-model", /2 counts/],
  ])("refuses by name (%#)", (changes, code, message) => {
    expect(() => tiny(changes)).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
  });

  it.each([
    ["spn sil_B sil aa1_B aa0_E t_I", "en", "sil spn aa t"],
    ["sil a1_B a3_E m_I", "other", "sil a1 a3 m"],
    ["pau ɛ ʁ", "other", "pau ɛ ʁ"],
  ])("finds the pure phones of %s", (written, language, expected) => {
    const symbols = new Map(written.split(" ").map((symbol, i) => [i + 1, symbol]));
    const set = purePhones(symbols, "phones.txt", new Map([...symbols.keys()].map((id) => [id, []])));
    expect([set.language, set.phones.map(({ symbol }) => symbol).join(" ")]).toEqual([language, expected]);
  });
});

describe.skipIf(noShared)("importing what Kaldi trained", () => {
  it.each(["mono", "tri", "lda"])("%s: each aligned frame gets the pdf that Kaldi gave it", (name) => {
    const files = kaldiSystem(name);
    const { model, sources } = importKaldiModel(files, name);
    checkTiedStates(model.tiedStates, model.phones.length, sources.length);
    expect([model.language, model.phones.length, model.phones[0].symbol]).toEqual(["en", 41, "SIL"]);
    expect(model.phones.filter(({ kind }) => kind === "silence")).toHaveLength(2);

    const kaldi = readObject(files.model.bytes, { name, code: "damaged-model" }, readTransitionModel);
    const symbols = readSymbols(files.phones.bytes.toString(), "phones.txt");
    const { variants } = purePhones(symbols, "phones.txt", kaldi.topology);
    const resolve = tiedResolver(model.tiedStates);
    expect.assertions(6);
    for (const ids of kaldiArchive(`${name}/ali.txt`, readIntVector).values()) {
      const states = Array.from(ids, (id) => kaldi.states[kaldi.stateOfId[id]]);
      const starts = phoneStarts(kaldi, ids);
      const spoken = [null, ...states.filter((_, t) => starts[t]).map(({ phone }) => variants.get(phone)), null];
      let at = -1;
      const pdfs = states.map(({ state }, t) => {
        at += starts[t];
        return sources[resolve(...spoken.slice(at, at + 3)).pdfs[state]];
      });
      expect(pdfs).toEqual(states.map(({ pdf }) => pdf));
    }
  });

  it("reads the text form of a model and a tree as the binary form", () => {
    const binary = importKaldiModel(kaldiSystem("mono"), "mono").model;
    const [model, tree] = ["final.mdl.txt", "tree.txt"].map((name) => ({ name, bytes: kaldiFile(`mono/${name}`) }));
    const written = importKaldiModel({ ...kaldiSystem("mono"), model, tree }, "mono").model;
    expect(written.tiedStates.units).toEqual(binary.tiedStates.units);
    expect(largestGap(written.tiedStates.arcWeights, binary.tiedStates.arcWeights)).toBeLessThan(1e-5);
    expect(largestGap(written.acoustic.means, binary.acoustic.means)).toBeLessThan(1e-4);
  });
});
