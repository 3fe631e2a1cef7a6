import { describe, expect, it } from "vitest";
import { noShared } from "../../../../test/shared.ts";
import { signal } from "../../../kernels/src/signal/kernels.ts";
import { cepstra } from "../../src/features/cepstrum.ts";
import { addContext } from "../../src/features/context.ts";
import { extractFeatures } from "../../src/features/extract.ts";
import { bandCentres, logFrameEnergies, logMel, melEnergies } from "../../src/features/mel.ts";
import { readMatrix } from "../../src/formats/kaldi/matrices.ts";
import { readObject } from "../../src/formats/kaldi/reader.ts";
import { kaldiArchive, kaldiFile, kaldiRecordings, largestGap } from "../formats/kaldi/reference.ts";

const mel = {
  sampleRate: 16000,
  frameLength: 400,
  frameShift: 160,
  bands: 23,
  lowFrequency: 20,
  highFrequency: 0,
  preemphasis: 0.97,
};
const cepstrum = { count: 13, lifter: 22, useEnergy: false };
const config = { mel, cepstrum, normalisation: { kind: "utterance" }, context: { kind: "deltas" } };
const tone = (hertz, length = 1600) =>
  Float32Array.from({ length }, (_, i) => 0.5 * Math.sin((2 * Math.PI * hertz * i) / mel.sampleRate));

describe.skipIf(noShared)("features against Kaldi's", () => {
  const lda = () => ({
    kind: "splice",
    left: 3,
    right: 3,
    transform: readObject(kaldiFile("lda/final.mat"), { name: "final.mat", code: "damaged-model" }, readMatrix),
  });
  const hires = { ...mel, bands: 40, highFrequency: -400 };

  // Kaldi's FFT is in 32-bit floats, and liftering multiplies its rounding by up to 12.
  it.each([
    ["fbank.ark", 1e-3, (samples) => logMel(signal, melEnergies(signal, samples, { ...mel, bands: 40 }))],
    ["mfcc.ark", 2e-3, (samples) => cepstra(logMel(signal, melEnergies(signal, samples, mel)), cepstrum)],
    [
      "mfcc-hires.ark",
      2e-3,
      (samples) => cepstra(logMel(signal, melEnergies(signal, samples, hires)), { ...cepstrum, count: 40 }),
    ],
    ["deltas.ark", 2e-3, (samples) => extractFeatures(signal, samples, config)],
    ["lda/feats.ark", 1e-3, (samples) => extractFeatures(signal, samples, { ...config, context: lda() })],
  ])("match %s to %f", (path, tolerance, compute) => {
    const archive = kaldiArchive(path, readMatrix);
    expect(archive.size).toBe(4);
    for (const [id, samples] of kaldiRecordings()) {
      const [actual, expected] = [compute(samples), archive.get(id)];
      expect([actual.rows, actual.cols]).toEqual([expected.rows, expected.cols]);
      expect(largestGap(actual.data, expected.data)).toBeLessThan(tolerance);
    }
  });
});

describe("features", () => {
  it("put a tone at a band's centre in that band", () => {
    for (const [band, hertz] of bandCentres(mel).entries()) {
      const frame = melEnergies(signal, tone(hertz), { ...mel, preemphasis: 0 }).data.subarray(0, mel.bands);
      expect(frame.indexOf(Math.max(...frame))).toBe(band);
    }
  });

  it("count only whole frames, and stay finite on digital silence", () => {
    const features = [0, 399, 400, 559, 560].map((length) => extractFeatures(signal, new Float32Array(length), config));
    expect(features.map(({ rows }) => rows)).toEqual([0, 0, 1, 1, 2]);
    expect(features[4].data.every(Number.isFinite)).toBe(true);
  });

  it("take a frame's energy without its offset, and use it as the first cepstrum", () => {
    const samples = tone(400, 560).map((sample, i) => 0.1 + (i < 400 ? sample : 0));
    const energy = (length) => Math.log((length / 2) * 16384 ** 2);
    expect(largestGap(logFrameEnergies(samples, mel), [energy(400), energy(240)])).toBeLessThan(1e-5);
    const { data } = extractFeatures(signal, samples, { ...config, cepstrum: { ...cepstrum, useEnergy: true } });
    expect(data[0]).toBeCloseTo((energy(400) - energy(240)) / 2, 4);
  });

  it("repeat the edges when splicing, and add an affine transform's last column", () => {
    const transform = { rows: 1, cols: 4, data: Float32Array.of(100, 10, 1, 0.5) };
    const features = { rows: 3, cols: 1, data: Float32Array.of(1, 2, 3) };
    const { data } = addContext(features, { kind: "splice", left: 1, right: 1, transform });
    expect([...data]).toEqual([112.5, 123.5, 233.5]);
  });
});
