import { withScope } from "@webgop/core/compute/backend";
import { extractFeatures } from "@webgop/core/features/extract";
import { importKaldiModel } from "@webgop/core/formats/kaldi/import-model";
import { readSymbols } from "@webgop/core/formats/kaldi/listings";
import { readMatrix } from "@webgop/core/formats/kaldi/matrices";
import { readIntVector } from "@webgop/core/formats/kaldi/sequences";
import { decodeModel, encodeModel } from "@webgop/core/formats/model-file";
import { Follower } from "@webgop/core/live/follower";
import { LoadedModel } from "@webgop/core/model/loaded-model";
import { once } from "@webgop/core/once";
import { Engine } from "@webgop/core/pipeline/engine";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { signal } from "@webgop/kernels/signal/kernels";
import { createWasmBackend } from "@webgop/kernels/wasm/node";
import { afterAll, describe, expect, it, onTestFinished } from "vitest";
import { noShared } from "../../../../test/shared.ts";
import { kaldiArchive, kaldiFile, kaldiRecordings, kaldiSystem } from "../../../core/test/formats/kaldi/reference.ts";
import { joined, quiet } from "../live/reading.ts";

const rowsOf = (path) =>
  kaldiFile(path)
    .toString()
    .trim()
    .split("\n")
    .map((line) => line.split(/\s+/));

function utterances() {
  const recordings = kaldiRecordings();
  return rowsOf("text").map(([id, ...words]) => ({
    id,
    text: words.join(" "),
    phones: rowsOf("text-phone").flatMap(([key, ...phones]) => (key.startsWith(id) ? [phones] : [])),
    recording: { samples: recordings.get(id), sampleRate: 16000, warnings: [] },
  }));
}

const backend = await createWasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

describe.skipIf(noShared).each(["mono", "tri", "lda"])("Kaldi's %s model in the engine", (name) => {
  const imported = once(() => {
    const { model, sources } = importKaldiModel(kaldiSystem(name), name);
    return { model: decodeModel(encodeModel(model), name), sources };
  });

  it("gives Kaldi's log-likelihoods from the audio, to 1e-3 relative", async () => {
    const { model, sources } = imported();
    const loaded = new LoadedModel(model, backend);
    const archive = kaldiArchive(`${name}/loglikes.ark`, readMatrix);
    let worst = 0;
    for (const [id, samples] of kaldiRecordings()) {
      const features = extractFeatures(signal, samples, model.features);
      const [actual] = await withScope(backend, (scope) =>
        scope.read(loaded.stateScores(scope, [features]).logLikelihoods),
      );
      const { rows, cols, data } = archive.get(id);
      expect(actual).toHaveLength(rows * sources.length);
      for (const [i, value] of actual.entries()) {
        const expected = data[Math.floor(i / sources.length) * cols + sources[i % sources.length]];
        worst = Math.max(worst, Math.abs(value / expected - 1));
      }
    }
    expect(worst).toBeLessThan(1e-3);
  });

  it("aligns at least 98% of frames to Kaldi's phone", async () => {
    const { model } = imported();
    const symbols = readSymbols(kaldiFile(`${name}/phones.txt`).toString(), "phones.txt");
    const alignments = kaldiArchive(`${name}/ali-phone.txt`, readIntVector);
    const results = await new Engine(model, backend, await loadPronouncer(model)).score(utterances());
    const agreed = results.flatMap(({ id, words, error }) => {
      expect(error).toBeUndefined();
      const expected = Array.from(alignments.get(id), (phone) => symbols.get(phone).replace(/\d?(_.)?$/, ""));
      const actual = expected.map(() => "SIL");
      for (const { phone, start, end } of words.flatMap(({ phones }) => phones)) {
        actual.fill(phone, Math.round(100 * start), Math.round(100 * end));
      }
      return actual.map((phone, frame) => phone === expected[frame]);
    });
    expect(agreed.filter(Boolean).length / agreed.length).toBeGreaterThanOrEqual(0.98);
  });

  it("follows a reading live, and finds each word where the whole recording has it", async () => {
    const { model } = imported();
    const [{ id, text, recording }] = utterances();
    const pronouncer = await loadPronouncer(model);
    const [whole] = await new Engine(model, backend, pronouncer).score([{ id, text, recording }]);
    const follower = new Follower(model, await createWasmBackend({ threads: 1 }), pronouncer);
    onTestFinished(() => follower.dispose());
    const samples = joined(recording.samples, quiet(2.5));
    const { words } = await follower.push({
      session: 0,
      setup: { text, sampleRate: 16000, options: {} },
      samples,
    });
    const read = whole.words.filter(({ verdict }) => verdict !== "inserted");
    // One of these small models lets the word before the last swallow it.
    expect(words.length).toBeGreaterThanOrEqual(read.length - 1);
    expect(words).toMatchObject(
      read.slice(0, words.length).map(({ text, start }) => ({ text, start: expect.closeTo(start, 0.3) })),
    );
  });
});
