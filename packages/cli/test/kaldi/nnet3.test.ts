import { withScope } from "@webgop/core/compute/backend";
import { extractFeatures } from "@webgop/core/features/extract";
import { onlineIvectors, withIvectors } from "@webgop/core/features/ivectors";
import { lessSlidingMean } from "@webgop/core/features/sliding-mean";
import { importKaldiModel } from "@webgop/core/formats/kaldi/import-model";
import { readMatrix, readVector } from "@webgop/core/formats/kaldi/matrices";
import { readIntVector } from "@webgop/core/formats/kaldi/sequences";
import { decodeModel, encodeModel } from "@webgop/core/formats/model-file";
import { sliceRows } from "@webgop/core/math/matrix";
import { LoadedModel } from "@webgop/core/model/loaded-model";
import { Engine } from "@webgop/core/pipeline/engine";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { signal } from "@webgop/kernels/signal/kernels";
import { createWasmBackend } from "@webgop/kernels/wasm/node";
import { afterAll, describe, expect, it } from "vitest";
import {
  CLIP_PHONES,
  CLIP_TEXT,
  clipSamples,
  expectedArchive,
  fixture,
  networkSystem,
} from "../../../core/test/formats/kaldi/networks.ts";
import { largestGap } from "../../../core/test/formats/kaldi/reference.ts";
import { text } from "../../../core/test/formats/kaldi/synthetic.ts";
import { noAdapter, openGpu } from "../../../kernels/test/webgpu-adapter.ts";

const samples = clipSamples();
const utterance = {
  id: "clip",
  text: CLIP_TEXT,
  phones: CLIP_PHONES,
  recording: { samples, sampleRate: 16000, warnings: [] },
};
const backends = { wasm: await createWasmBackend({ threads: 1 }), webgpu: noAdapter ? undefined : await openGpu() };
afterAll(() => Promise.all(Object.values(backends).map((backend) => backend?.dispose())));

function imported(name, changes = {}) {
  const { model, sources } = importKaldiModel({ ...networkSystem(name), ...changes }, name);
  return { model: decodeModel(encodeModel(model), name), sources };
}

function fromKaldisCepstra({ normalisation, ivectors }) {
  const cepstra = expectedArchive("mfcc.ark", readMatrix).get("clip");
  return ivectors ? withIvectors(cepstra, onlineIvectors(cepstra, ivectors)) : lessSlidingMean(cepstra, normalisation);
}

/** The largest difference from one of Kaldi's archives. The clip comes second in its batch. */
async function gapFromKaldi(backend, { model, sources }, head, archive, features = fromKaldisCepstra(model.features)) {
  const loaded = new LoadedModel(model, backend);
  const actual = await withScope(backend, async (scope) => {
    const scores = loaded.stateScores(scope, [sliceRows(features, 20, 27), features]);
    const [values] = await scope.read(head === "posteriors" ? scores.logPosteriors() : scores.logLikelihoods);
    return values.subarray(scores.offsets[1] * sources.length);
  });
  loaded.dispose();
  const { rows, cols, data } = expectedArchive(archive, readMatrix).get("clip");
  return largestGap(
    actual,
    Array.from({ length: rows }).flatMap((_, row) => sources.map((pdf) => data[row * cols + pdf])),
  );
}

describe.each(["wasm", "webgpu"])("Kaldi's networks on %s", (name) => {
  const backend = backends[name];

  it.skipIf(!backend).each([
    ["nnet3/tdnn", "posteriors", "tdnn.ark"],
    ["nnet3/tdnnf", "posteriors", "tdnnf.ark"],
    ["chain/tdnnf", "likelihoods", "chain.ark"],
    ["chain/tdnnf", "posteriors", "chain-xent.ark"],
  ])("%s gives nnet3-compute's %s", async (system, head, archive) => {
    const network = imported(system);
    const own = extractFeatures(signal, samples, network.model.features);
    expect(await gapFromKaldi(backend, network, head, archive)).toBeLessThan(1e-3);
    // Our MFCCs differ from Kaldi's by up to 2e-4, and a network magnifies that.
    expect(await gapFromKaldi(backend, network, head, archive, own)).toBeLessThan(5e-3);
  });

  it.skipIf(!backend).each(["nnet3/tdnn", "chain/tdnnf"])("%s gives every method a finite value", async (system) => {
    const { model } = imported(system);
    const [result] = await new Engine(model, backend, await loadPronouncer(model)).score([utterance], {
      methods: "all",
    });
    const values = result.words.flatMap(({ phones }) => phones.map(({ gop }) => Object.values(gop)));
    expect(values).toHaveLength(CLIP_PHONES.flat().length);
    expect(values.every((each) => each.length >= 14 && each.every(Number.isFinite))).toBe(true);
  });
});

describe("an imported network", () => {
  it("reads the text form as the binary form", async () => {
    const { extractor } = networkSystem("chain/tdnnf");
    const system = imported("chain/tdnnf", {
      model: fixture("expected/chain.mdl.txt.gz"),
      extractor: { ...extractor, extractor: fixture("expected/final.ie.txt.gz") },
    });
    expect(await gapFromKaldi(backends.wasm, system, "likelihoods", "chain.ark")).toBeLessThan(1e-3);
  });

  it("leaves a TDNN-F nothing but its matrices", () => {
    // LDA and the first layer, two for each of two TDNN-F layers, then the heads.
    const { steps } = imported("chain/tdnnf").model.acoustic;
    expect(new Set(steps.map(({ kind }) => kind))).toEqual(new Set(["affine"]));
    expect(steps.filter(({ residual }) => residual)).toHaveLength(2);
    expect(steps[0]).toMatchObject({ relu: true, weights: { rows: 59, cols: 16 } });
  });

  it.each([
    ["ivectors.ark", ""],
    [
      "ivectors-tuned.ark",
      "--max-count=4 --online-cmvn-iextractor=true --ivector-period=7 --num-gselect=2 --min-post=0.1",
    ],
  ])("computes ivector-extract-online2's %s", (archive, options) => {
    const extractor = { ...networkSystem("nnet3/tdnn").extractor, options: { name: "conf", bytes: text(options) } };
    const { features } = imported("nnet3/tdnn", { extractor }).model;
    const actual = onlineIvectors(
      extractFeatures(signal, samples, { ...features, ivectors: undefined }),
      features.ivectors,
    );
    const expected = expectedArchive(archive, readMatrix).get("clip").data;
    expect(Math.max(...expected)).toBeGreaterThan(0.1);
    expect(largestGap(actual.data, expected)).toBeLessThan(1e-3);
  });

  async function scored(system, phones = CLIP_PHONES) {
    const { model } = imported(system);
    const engine = new Engine(model, backends.wasm, await loadPronouncer(model));
    const [result] = await engine.score([{ ...utterance, phones }]);
    return { model, phones: result.words.flatMap(({ phones }) => phones) };
  }

  it("aligns a chain model's frames as Kaldi does", async () => {
    const { model, phones } = await scored("chain/tdnnf");
    const expected = Array.from(
      expectedArchive("chain-phones.txt", readIntVector).get("clip"),
      (id) => model.phones[id - 1].symbol,
    );
    const actual = expected.map(() => "SIL");
    for (const { phone, start, end } of phones) actual.fill(phone, Math.round(start / 0.03), Math.round(end / 0.03));
    expect(actual).toEqual(expected);
  });

  it("gives the recipe's GOP values", async () => {
    const wrong = ["DH IY", "V AY DH ER", "W AH S", "W IY R IY", "N EH Z"].map((word) => word.split(" "));
    const { model, phones } = await scored("nnet3/tdnn", wrong);
    const count = model.phones.length + 1;
    const features = [...expectedArchive("tdnn-features.txt", readVector).values()];
    const expected = features.map((vector) => Math.min(...vector.subarray(1 + count)));
    expect(Math.min(...expected)).toBeLessThan(-0.1);
    expect(
      largestGap(
        phones.map(({ gop }) => gop.kaldi),
        expected,
      ),
    ).toBeLessThan(2e-3);
  });
});
