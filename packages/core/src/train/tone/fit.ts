import type { Backend } from "../../compute/backend.ts";
import { WebgopError } from "../../errors.ts";
import { average, quantile } from "../../math/numeric.ts";
import { Random } from "../../math/random.ts";
import { rateTones, rightness, type ToneModel, toneShapes } from "../../rating/tone/classifier.ts";
import type { Tone } from "../../text/tones.ts";
import type { Reporter } from "../corpus.ts";
import { fitTwoLayers } from "../two-layers.ts";
import { MULTIPLES } from "../unrated/verdicts.ts";
import { type TonalSpeech, toneExamples } from "./examples.ts";

export interface ToneOptions {
  epochs: number;
  /** The share of right tones that may be flagged at normal strictness. */
  falseAlarms: number;
  seed: number;
}

/** Shares of the held-out syllables: whose tone was the likeliest, and that would be flagged if asked for another. */
export interface ToneFigures {
  recognised: number;
  caught: number;
}

const WIDTH = 256;
/** Each is of the whole corpus, changed anew. */
const DRAWS = 3;
const FEWEST_EXAMPLES = 20;

/** Learns tones from correct speech, and sets the thresholds on `heldOut`, which is of other speakers. */
export async function fitTones(
  backend: Backend,
  corpus: readonly TonalSpeech[],
  heldOut: readonly TonalSpeech[],
  tones: Tone[],
  { epochs, falseAlarms, seed }: ToneOptions,
  report: Reporter,
): Promise<{ model: ToneModel; figures: ToneFigures }> {
  const random = new Random(seed);
  const neutral = tones.findIndex((tone) => tone.neutral) + 1 || undefined;
  const full = tones.flatMap((tone, t) => (tone.neutral ? [] : t + 1));
  const examples = Array.from({ length: DRAWS }, () => toneExamples(corpus, tones, random)).flat();
  const counts = tones.map((_, t) => examples.filter(({ target }) => target === t).length);
  const spans = corpus.flatMap((speech) => speech.spans);
  const rare = full.find((tone) => spans.filter((span) => span.tones[0] === tone).length < FEWEST_EXAMPLES);
  if (rare) {
    const cause = `The corpus has fewer than ${FEWEST_EXAMPLES} syllables of tone ${rare}`;
    throw new WebgopError("training-failed", `${cause}. Add recordings, and check that the texts give their tones.`);
  }
  // With the prior added to its logits, the network learns likelihoods.
  const offsets = counts.map((count) => Math.log(count + 1));
  const tokens = examples.map((example) => ({ ...example, offsets }));
  const progress = report("Training on tones", epochs);
  const course = { epochs, weightDecay: 0.1, advance: () => progress.advance() };
  const layers = await fitTwoLayers(backend, tokens, toneShapes(tones.length, WIDTH), random, course);
  progress.finish();

  const rated = heldOut.flatMap(({ contour, spans }) => rateTones(backend.signal, { layers, neutral }, contour, spans));
  if (rated.length === 0) {
    throw new WebgopError(
      "training-failed",
      "The held-out speech has no tone to judge. Check that its texts give them.",
    );
  }
  const values = Float64Array.from(rated, ({ value }) => value).sort();
  const at = (multiple: number): number => quantile(values, multiple * falseAlarms);
  const thresholds = { lenient: at(MULTIPLES.lenient), normal: at(MULTIPLES.normal), strict: at(MULTIPLES.strict) };
  const plain = rated.filter((rating) => rating.tones.length === 1);
  const recognised = plain.map(({ probabilities: p, tones: [said] }) => Number(p[said - 1] === Math.max(...p)));
  const caught = plain.flatMap(({ probabilities, tones: [said] }) =>
    full.flatMap((asked) =>
      asked === said ? [] : Number(rightness(probabilities, [asked], neutral) < thresholds.normal),
    ),
  );
  return {
    model: { version: 1, layers, neutral, thresholds },
    figures: { recognised: average(recognised), caught: average(caught) },
  };
}
