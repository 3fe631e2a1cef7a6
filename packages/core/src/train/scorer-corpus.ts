import { Random } from "../math/random.ts";
import type { Model } from "../model/model.ts";
import type { Neighbour } from "../text/pack.ts";
import type { Pronouncer, Pronunciation } from "../text/prompt.ts";
import type { AlignedUtterance } from "./alignments.ts";
import { addNoise, compress } from "./augment.ts";
import { cutChunks, wholeChunk } from "./chunks.ts";
import { addSounds, plantFaults, substituteSound } from "./planted-faults.ts";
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
import { wordsAlone } from "./words-alone.ts";

/** Native speech is cut to the length of a practice sentence, so that length says nothing of the speaker. */
const LONGEST_EXCERPT = 600;
const NOISY_SHARE = 0.15;
const COMPRESSED_SHARE = 0.2;
/** Words cut from native speech for each of its excerpts. */
const WORDS_PER_EXCERPT = 2;
/** A recording with at most this many words is also paired with another as short, which fits it far more easily. */
const FEW_WORDS = 7;

/**
 * The rated speech and the native speech as they are, and with edited prompts. Rated speech comes twice: with the
 * raters' phones, and with `pronouncer`'s. Edits share their recordings, so that each is listened to once.
 */
export function scorerCorpus(
  rated: readonly AlignedUtterance[],
  native: readonly AlignedUtterance[],
  neighboursOf: (pronunciation: Pronunciation) => Neighbour[],
  seed: number,
  pronouncer: Pronouncer | undefined,
  { phones, features }: Pick<Model, "phones" | "features">,
): EditedUtterance[] {
  const random = new Random(seed);
  const some = <T>(items: T[], share: number): T[] => items.filter(() => random.chance(share));
  // Noise and codecs blur the evidence and leave the ratings as they were, so the scorer learns not to blame the speaker.
  const atTimesNoisy = (excerpt: Excerpt): Excerpt => {
    const [noisy, compressed] = [random.chance(NOISY_SHARE), !excerpt.label && random.chance(COMPRESSED_SHARE)];
    if (!noisy && !compressed) return excerpt;
    const energies = { ...excerpt.energies, data: excerpt.energies.data.slice() };
    if (noisy) addNoise(energies, random.uniform(10, 30), random, features.mel);
    if (compressed) compress(energies, features.mel, random);
    return { ...excerpt, energies };
  };
  const free = (excerpt: Excerpt): Excerpt =>
    pronouncer ? withDictionaryPhones(excerpt, pronouncer) : withFixedPhones(excerpt, false);
  const alone = (corpus: readonly AlignedUtterance[], count: number): Excerpt[] =>
    wordsAlone(corpus, count, random).map(wholeExcerpt);
  const whole = rated.map(wholeExcerpt);
  const learners = whole.map(free).map(atTimesNoisy);
  const learnersWords = alone(rated, rated.length / 3).map(free);
  const natives = native
    .flatMap((each) =>
      each.pdfs.length > 1.3 * LONGEST_EXCERPT ? cutChunks(each, random, LONGEST_EXCERPT) : wholeChunk(each),
    )
    .map(excerptOf)
    .map(atTimesNoisy);
  const nativesWords = alone(native, WORDS_PER_EXCERPT * natives.length).map(atTimesNoisy);
  const swapped = (excerpts: Excerpt[]): EditedUtterance[] =>
    excerpts.flatMap((excerpt) => swapWord(excerpt, neighboursOf, random));
  const planted = (excerpts: Excerpt[], change: typeof substituteSound, most: number): EditedUtterance[] =>
    excerpts.flatMap((excerpt) => plantFaults(excerpt, change, most * random.uniform() ** 2, phones, random));
  const short = [...learners, ...natives].filter(({ words }) => words.length > 1 && words.length <= FEW_WORDS);
  return [
    ...whole.map((excerpt) => withFixedPhones(excerpt, true)),
    ...learners,
    ...learnersWords,
    ...swapped(some(learners, 0.25)),
    ...planted(some(learners, 0.25), substituteSound, 0.3),
    ...planted(some(learners, 0.08), addSounds, 0.1),
    ...withWrongPrompts(learners, 0.1, random),
    ...withWrongPrompts(short, 0.3, random),
    ...natives,
    ...nativesWords,
    ...some(learners, 0.1).map((excerpt) => extendPrompt(excerpt, random.choose(learners))),
    ...some(natives, 0.15).map((excerpt) => extendPrompt(excerpt, random.choose(natives))),
    ...[...some(learners, 0.15), ...some(natives, 0.3)].flatMap((excerpt) => shortenPrompt(excerpt, random)),
    ...swapped([...some(natives, 0.6), ...some(nativesWords, 0.4)]),
    ...planted([...natives, ...some(nativesWords, 0.4)], substituteSound, 0.8),
    ...planted([...some(natives, 0.6), ...some(nativesWords, 0.15)], addSounds, 0.4),
    ...some(natives, 0.15).flatMap((excerpt) => addWord(excerpt, random.choose(natives), random)),
    ...some(natives, 0.15).flatMap((excerpt) => removeWord(excerpt, random)),
    ...withWrongPrompts(natives, 0.2, random),
  ];
}
