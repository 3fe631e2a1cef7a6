import { describe, expect, test } from "vitest";
import { noShared } from "../../../../test/shared.ts";
import { createWasmBackend } from "../../../kernels/src/wasm/node.ts";
import { importKaldiModel } from "../../src/formats/kaldi/import-model.ts";
import { readMatrix } from "../../src/formats/kaldi/matrices.ts";
import { Evidence } from "../../src/gop/evidence.ts";
import { kaldi, kaldiFeatures } from "../../src/gop/kaldi.ts";
import { LoadedModel } from "../../src/model/loaded-model.ts";
import { kaldiArchive, kaldiFile, kaldiSystem, largestGap } from "../formats/kaldi/reference.ts";

const table = (path) =>
  new Map(
    kaldiFile(path)
      .toString()
      .trim()
      .split("\n")
      .map((line) => line.split(/[\s[\]]+/).filter(Boolean))
      .map(([key, ...values]) => [key, values.map(Number)]),
  );

describe.skipIf(noShared)("the kaldi method, on Kaldi's own posteriors and alignment", () => {
  test.each(["mono", "tri"])("matches compute-gop's values and features: %s", async (system) => {
    const { model, sources } = importKaldiModel(kaldiSystem(system), system);
    const backend = await createWasmBackend({ threads: 1 });
    const loaded = new LoadedModel(model, backend);
    const scope = backend.scope();
    const [pure, toPure] = ["phones-pure.txt", "phone-to-pure-phone.int"].map(table);
    const [alignments, gops, features] = ["ali-phone", "gop", "feat"].map((name) => table(`${system}/${name}.txt`));
    const pureIds = model.phones.map(({ symbol }) => pure.get(symbol)[0]);
    const speech = [...pureIds.keys()].slice(loaded.firstSpeechPhone);

    for (const [id, { rows, cols, data }] of kaldiArchive(`${system}/logposteriors.ark`, readMatrix)) {
      // These phones carry their place in the word, so equal neighbours ("want to") have different numbers.
      const segments = [];
      for (const [t, number] of alignments.get(id).entries()) {
        const phone = pureIds.indexOf(toPure.get(String(number))[0]);
        const node = { phone, kind: phone < loaded.firstSpeechPhone ? "silence" : "phone" };
        if (number !== alignments.get(id)[t - 1]) segments.push({ node, start: t });
        segments.at(-1).end = t + 1;
      }
      const ours = Array.from({ length: rows }, (_, t) => sources.map((pdf) => data[t * cols + pdf]));
      const posteriors = scope.upload(new Float32Array(ours.flat()), rows, sources.length);
      const scores = { offsets: Int32Array.of(0, rows), logPosteriors: () => posteriors };
      const evidence = new Evidence(scope, loaded, { scores, segments: [segments] });
      const value = kaldi(evidence);
      await evidence.read();

      const expected = gops.get(id).filter((_, i) => i % 2 === 1);
      expect(largestGap(evidence.phones.map(value), expected)).toBeLessThan(1e-4);
      for (const { row, phone } of evidence.phones) {
        const vector = kaldiFeatures(evidence.lpp().row(row), phone, loaded.firstSpeechPhone);
        const [number, ...theirs] = features.get(`${id}.${row}`);
        expect(pureIds[phone]).toBe(number);
        const pick = (values, at) =>
          [0, 1].flatMap((half) => [0, ...speech].map((p) => values[(half * values.length) / 2 + at(p)]));
        expect(
          largestGap(
            pick(vector, (p) => p),
            pick(theirs, (p) => pureIds[p]),
          ),
        ).toBeLessThan(2e-4);
      }
    }
  });
});
