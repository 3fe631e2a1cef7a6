import { demand } from "../../compute/stored.ts";
import type { FeatureConfig, MelConfig } from "../../features/config.ts";
import { WHISPER_MEL } from "../../features/whisper-mel.ts";
import { offsetsOf } from "../../math/matrix.ts";
import { type AcousticModel, fittingFrames } from "../acoustic-model.ts";
import { loadTdnn, type Tdnn, tdnnModel, widthOf } from "../tdnn.ts";
import { depthOf, type Encoder, stateSize } from "./encoder.ts";
import { LoadedEncoder } from "./loaded-encoder.ts";
import { withoutPauses } from "./pauses.ts";
import { CONTEXT } from "./windows.ts";

/** Whisper's features are for its encoder, and for nothing else. */
export function checkWhisperFeatures(
  { mel, normalisation, cepstrum, context }: FeatureConfig,
  encoder?: Encoder,
): void {
  const isWhispers = Object.entries(WHISPER_MEL).every(([key, value]) => mel[key as keyof MelConfig] === value);
  const isPlain = normalisation.kind === "whisper" && !cepstrum && context.kind === "none";
  demand(encoder ? isWhispers && isPlain : !mel.style && normalisation.kind !== "whisper", "features");
}

/** A TDNN on the states of Whisper's encoder. Attention hears a whole window, so `context` is only the least of use. */
export function whisperModel(encoder: Encoder, tdnn: Tdnn, skipsPauses = false): AcousticModel {
  const head = tdnnModel(tdnn);
  const { left, right } = head.context;
  return {
    stride: 2 * head.stride,
    context: { left: 2 * Math.max(CONTEXT, left), right: 2 * Math.max(CONTEXT, right) },
    // A layer has 12 squares of weights, and attention and the convolutions come to about one more.
    work: head.work + 13 * depthOf(encoder) * encoder.width ** 2,
    heavy: true,
    check(_, pdfs) {
      const { width, heads, layers } = encoder;
      const rising = layers.every((layer, i) => i === 0 || layer > layers[i - 1]);
      demand(rising && width % (8 * heads) === 0 && width <= 64 * heads, "encoder's layers");
      head.check(stateSize(encoder), pdfs);
    },
    load(owner, backend, logPriors) {
      const loaded = new LoadedEncoder(owner, backend, encoder);
      const network = loadTdnn(owner, tdnn, logPriors);
      return {
        batchFrames: Math.min(loaded.batchFrames, fittingFrames(backend, 3 * widthOf(tdnn), logPriors.cols)),
        stateScores(scope, batch) {
          if (!skipsPauses || batch.some(({ states }) => states)) {
            const { states, offsets } = loaded.states(scope, batch);
            return network(scope, states, offsets);
          }
          const kept = batch.map(withoutPauses);
          const { states, offsets } = loaded.states(
            scope,
            kept.map(({ features }) => features),
          );
          const whole = offsetsOf(kept.map(({ rows }) => rows.length));
          const places = new Int32Array(whole[kept.length]);
          for (const [u, { rows }] of kept.entries())
            places.set(
              rows.map((row) => offsets[u] + row),
              whole[u],
            );
          return network(scope, scope.splice(states, places, 1), whole);
        },
        withStates: (batch) => loaded.withStates(batch),
      };
    },
  };
}
