import type { TonalSyllable } from "../prompt.ts";
import type { Morpheme } from "./characters.ts";
import { NEUTRAL, type Syllable, spell } from "./pinyin.ts";

/** Beside these 一 is a digit or an ordinal, and keeps its own tone. */
const BEFORE_PLAIN_ONE = /[第初零一二三四五六七八九十期周统唯之]/;
const AFTER_PLAIN_ONE = /[零一二三四五六七八九十月号日的是]/;

/** What a syllable's tone depends on: the morphemes on each side, unless a pause parts them. */
export interface Neighbours {
  previous?: Morpheme;
  next?: Morpheme;
}

/**
 * The tones that natives give a reading here, the usual first. Whether sandhi applies hangs on phrasing and pace, so the
 * dictionary's tone is always among them.
 */
function spokenTones(
  { letters, tone }: Required<Syllable>,
  character: string | undefined,
  { previous, next }: Neighbours,
): number[] {
  const coming = next?.readings.flatMap((reading) => reading.tone ?? []) ?? [];
  const isEchoed = previous?.character !== undefined && previous.character === next?.character;
  const light = isEchoed ? [NEUTRAL] : [];
  if (letters === "yi" && tone === 1 && (character ?? "一") === "一") {
    const changed = coming.map((other) => (other >= 4 ? 2 : 4));
    const isPlain =
      !character || BEFORE_PLAIN_ONE.test(previous?.character ?? "") || AFTER_PLAIN_ONE.test(next?.character ?? "");
    return isPlain ? [tone, ...changed] : [...changed, tone, ...light];
  }
  if (letters === "bu" && tone === 4 && (character ?? "不") === "不") {
    return [...coming.map((other) => (other === 4 ? 2 : 4)), tone, ...light];
  }
  const own = tone === 3 && coming.includes(3) ? (coming[0] === 3 ? [2, 3] : [3, 2]) : [tone];
  return character !== undefined && character === previous?.character ? [...own, NEUTRAL] : own;
}

/** Each tone that readings of the same sounds may have. None if one of them has no tone to judge. */
export function tonesOf(
  readings: Syllable[],
  character: string | undefined,
  neighbours: Neighbours,
): TonalSyllable["tones"] {
  const tones = new Map<number, string>();
  for (const { letters, tone } of readings) {
    if (tone === undefined) return [];
    for (const spoken of spokenTones({ letters, tone }, character, neighbours)) {
      // Textbooks write the sandhi of 一 and 不, and not that of the third tone.
      if (!tones.has(spoken)) tones.set(spoken, spell({ letters, tone: tone === 3 ? tone : spoken }));
    }
  }
  return [...tones].map(([tone, spelling]) => ({ tone, spelling }));
}
