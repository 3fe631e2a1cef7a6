import type { EncoderSpec } from "./encoder.ts";

interface WhisperSize extends Pick<EncoderSpec, "revision" | "width" | "heads"> {
  depth: number;
  /** By the comparison in docs/models.md. */
  bestLayers: number[];
}

/** The encoders that a head can be trained on. */
export const WHISPER_ENCODERS = {
  "openai/whisper-tiny": {
    revision: "169d4a4341b33bc18d8881c4b69c2e104e1cc0af",
    width: 384,
    heads: 6,
    depth: 4,
    bestLayers: [3],
  },
  "openai/whisper-base": {
    revision: "e37978b90ca9030d5170a5c07aadb050351a65bb",
    width: 512,
    heads: 8,
    depth: 6,
    bestLayers: [4, 6],
  },
  "openai/whisper-small": {
    revision: "973afd24965f72e36ca33b3055d56a652f456b4d",
    width: 768,
    heads: 12,
    depth: 12,
    bestLayers: [12],
  },
} satisfies Record<string, WhisperSize>;
