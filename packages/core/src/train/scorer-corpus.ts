import type { Matrix } from "../math/matrix.ts";
import { Random } from "../math/random.ts";
import type { Model } from "../model/model.ts";
import type { Neighbour } from "../text/neighbours.ts";
import type { Pronouncer, Pronunciation } from "../text/prompt.ts";
import type { AlignedUtterance } from "./alignments.ts";
import { addNoise } from "./augment.ts";
import { cutChunks } from "./chunks.ts";
import {
  addWord,
  type EditedUtterance,
  type Excerpt,
  excerptOf,
  extendPrompt,
  removeWord,
  shortenPrompt,
  swapWord,
  wholeExcerpt,
  withDictionaryPhones,
  withFixedPhones,
  withWrongPrompts,
} from "./prompt-edits.ts";

/** Native speech is cut to the length of a practice sentence, so that length says nothing of the speaker. */
const LONGEST_EXCERPT = 600;
/** Native speech is scarce, so it is cut and edited several times over. */
const NATIVE_SWAP_ROUNDS = 3;
const NOISY_SHARE = 0.25;

/** The rated speech and the native speech as they are, and with edited prompts. Rated speech comes twice: with the raters' phones, and with `pronouncer`'s. */
export function scorerCorpus(
  rated: readonly AlignedUtterance[],
  native: readonly AlignedUtterance[],
  neighboursOf: (pronunciation: Pronunciation) => Neighbour[],
  seed: number,
  pronouncer?: Pronouncer,
  model?: Pick<Model, "features" | "encoder">,
): EditedUtterance[] {
  const random = new Random(seed);
  const some = <T>(items: T[], share: number): T[] => items.filter(() => random.chance(share));
  const cut = (corpus: readonly AlignedUtterance[]): Excerpt[] =>
    corpus.flatMap((utterance) => cutChunks(utterance, random, LONGEST_EXCERPT)).map(excerptOf);
  // An encoder is dear to run, so for one the same cuts and the same noise serve every edit.
  const noisy = model?.encoder && new Map<Matrix, Matrix>();
  // Noise blurs the evidence and leaves the ratings as they were, so the scorer learns not to blame the speaker.
  const atTimesNoisy = (excerpt: Excerpt): Excerpt => {
    if (!random.chance(NOISY_SHARE)) return excerpt;
    let energies = noisy?.get(excerpt.energies);
    if (!energies) {
      energies = { ...excerpt.energies, data: excerpt.energies.data.slice() };
      addNoise(energies, random.uniform(10, 30), random, model?.features.mel);
      noisy?.set(excerpt.energies, energies);
    }
    return { ...excerpt, energies };
  };
  const swapped = (excerpts: Excerpt[]): EditedUtterance[] =>
    excerpts.flatMap((excerpt) => swapWord(atTimesNoisy(excerpt), neighboursOf, random));
  const free = (excerpt: Excerpt): Excerpt =>
    pronouncer ? withDictionaryPhones(excerpt, pronouncer) : withFixedPhones(excerpt, false);
  const learners = rated.map(wholeExcerpt).map(free);
  const natives = cut(native);
  const singleWords = cut(rated).filter(({ words }) => words.length === 1);
  return [
    ...rated.map((utterance) => withFixedPhones(wholeExcerpt(utterance), true)),
    ...learners.map(atTimesNoisy),
    ...singleWords.map(free),
    ...swapped(some(learners, 0.5)),
    ...withWrongPrompts(learners, 0.15, random),
    ...natives.map(atTimesNoisy),
    ...some(learners, 0.1).map((excerpt) => extendPrompt(excerpt, random.choose(learners))),
    ...some(natives, 0.25).map((excerpt) => extendPrompt(excerpt, random.choose(natives))),
    ...[...some(learners, 0.2), ...some(natives, 0.5)].flatMap((excerpt) => shortenPrompt(excerpt, random)),
    ...Array.from({ length: NATIVE_SWAP_ROUNDS }, () => swapped(noisy ? natives : cut(native))).flat(),
    ...some(natives, 0.3).flatMap((excerpt) => addWord(excerpt, random.choose(natives), random)),
    ...some(natives, 0.3).flatMap((excerpt) => removeWord(excerpt, random)),
    ...withWrongPrompts(natives, 0.4, random),
  ];
}
