import { LOG_ZERO } from "../src/compute/backend.ts";
import { TRAINING_MEL } from "../src/train/corpus.ts";

const log = (p) => (p > 0 ? Math.log(p) : LOG_ZERO);

/** Two states a phone, left to right. By phone: the probability of staying in each. */
export const STAYS = [
  [0.7, 0.6],
  [0.5, 0.4],
  [0.3, 0.8],
  [0.6, 0.2],
];
export const PRIORS = [0.2, 0.1, 0.05, 0.15, 0.1, 0.12, 0.2, 0.08];
export const BIGRAM = [
  [0.1, 0.4, 0.3, 0.2],
  [0.3, 0.1, 0.5, 0.1],
  [0.25, 0.25, 0.2, 0.3],
  [0.6, 0.1, 0.2, 0.1],
];

/** Silence and three phones. */
export function tinyModel(changes = {}) {
  return {
    name: "tiny",
    phones: [
      { symbol: "SIL", ipa: "", kind: "silence" },
      { symbol: "AA", ipa: "ɑ", kind: "vowel" },
      { symbol: "S", ipa: "s", kind: "consonant" },
      { symbol: "T", ipa: "t", kind: "consonant" },
    ],
    language: "other",
    features: { mel: { ...TRAINING_MEL, bands: 2 }, normalisation: { kind: "utterance" }, context: { kind: "none" } },
    acoustic: {
      kind: "gmm",
      dimension: 2,
      offsets: Int32Array.from({ length: 9 }, (_, i) => i),
      logWeights: new Float32Array(8),
      means: Float32Array.from({ length: 16 }, (_, i) => i / 7),
      variances: new Float32Array(16).fill(1),
    },
    pdfOffsets: Int32Array.of(0, 2, 4, 6, 8),
    logPriors: Float32Array.from(PRIORS, Math.log),
    hmms: STAYS.map(([a, b], p) => ({
      pdfs: [2 * p, 2 * p + 1],
      entry: [0, LOG_ZERO],
      transitions: [a, 1 - a, 0, b].map(log),
      exit: [LOG_ZERO, log(1 - b)],
    })),
    acousticScale: 1,
    bigram: Float32Array.from(BIGRAM.flat(), Math.log),
    ...changes,
  };
}

/** A word with each of the given pronunciations. */
export const word = (text, ...pronunciations) => ({
  text,
  pronunciations: pronunciations.map((phones) => ({ phones, stress: phones.map(() => -1) })),
});

/** State scores with these log-likelihoods, by utterance, frame and pdf. */
export function fixedScores(scope, loaded, utterances) {
  const rows = utterances.flat();
  const logLikelihoods = scope.upload(new Float32Array(rows.flat()), rows.length, rows[0].length);
  const offsets = Int32Array.from({ length: utterances.length + 1 }, (_, u) => utterances.slice(0, u).flat().length);
  return { offsets, logLikelihoods, logPosteriors: () => scope.logSoftmax(logLikelihoods, loaded.logPriors) };
}
